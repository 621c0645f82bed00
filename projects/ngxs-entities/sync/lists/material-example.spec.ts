import { signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { exampleIn, loadExample } from '../../testing/doc-example';
import { pass } from '../testing/list-store';
import { manualStore } from '../testing/manual-backend';

beforeEach(() => jest.useFakeTimers());
afterEach(() => jest.useRealTimers());

const todos = (...ids: number[]) => ids.map((id) => ({ id, title: `Todo ${id}` }));

/** A component of docs/lists.md, as it is written there. */
function render(name: string, core: object = {}) {
  const { S, calls } = manualStore();
  const fixture = TestBed.createComponent(loadExample('lists.md', name, S, core));
  const element: HTMLElement = fixture.nativeElement;
  const all = (selector: string) => {
    fixture.detectChanges();
    return [...element.querySelectorAll<HTMLInputElement>(selector)];
  };
  const labeled = (label: string) => all(`[aria-label="${label}"]`);
  return {
    labeled,
    last: () => (fixture.detectChanges(), calls.at(-1)!),
    text: (selector: string) => all(selector)[0].textContent.trim(),
    click: (text: string) =>
      all('button')
        .find((button) => button.textContent === text)!
        .click(),
    type(label: string, value: string) {
      Object.assign(labeled(label)[0], { value }).dispatchEvent(new Event('input'));
    },
  };
}

describe("the docs' paged Material table", () => {
  it('has at most 15 lines of data code: its class, and the lines of its template that use the facade', () => {
    const [template, members] = exampleIn('lists.md', 'TodoTable').split(
      'export class TodoTable {',
    );
    const lines = [
      ...template.match(/.*\btodos\..*/g)!,
      ...members.trim().split('\n').slice(0, -1),
    ];
    expect(lines.length).toBeLessThanOrEqual(15);
  });

  it('pages, searches, creates, edits and deletes', () => {
    const { last, labeled, text, click, type } = render('TodoTable');
    const shown = () => [
      labeled('Title').map(({ value }) => value),
      text('.mat-mdc-paginator-range-label'),
    ];
    last().reply({ entities: todos(1), total: 21 });
    labeled('Next page')[0].click();
    expect(last().args[0]).toMatchObject({ index: 1, size: 20 });
    last().reply({ entities: todos(21), total: 21 });
    expect(shown()).toEqual([['Todo 21'], '21 – 21 of 21']);

    type('Search', '7');
    expect(last().args[0]).toMatchObject({ index: 0, query: { q: '7' } });
    last().reply({ entities: todos(7, 17), total: 2 });
    type('New todo', 'New 7');
    click('Add');
    expect(shown()).toEqual([['Todo 7', 'Todo 17', 'New 7'], '1 – 3 of 3']);
    last().reply({ id: 22, title: 'New 7' });

    type('Title', 'Renamed');
    click('Save');
    expect(last().args.slice(0, 2)).toEqual([7, { title: 'Renamed' }]);
    last().reply();
    click('Delete');
    expect(shown()).toEqual([['New 7'], '1 – 1 of 1']);
    last().fail();
    expect([shown()[0], text('[role=alert]')]).toEqual([
      ['Todo 17', 'New 7'],
      expect.stringMatching(/refused/),
    ]);
    pass();
    expect(last()).toMatchObject({ operation: 'fetchPage', open: true });
  });
});

it("the docs' form shows a 422 beside the text that was typed", () => {
  // Only Angular's compiler can bind a signal input.
  const { last, labeled, text, click, type } = render('TodoForm', {
    input: { required: () => signal(1) },
  });
  last().reply(todos(1)[0]);
  type('Title', 'x');
  click('Save');
  last().fail({ status: 422, error: { errors: { title: 'Too short' } } });
  expect([text('[role=alert]'), labeled('Title')[0].value]).toEqual(['Too short', 'x']);
});
