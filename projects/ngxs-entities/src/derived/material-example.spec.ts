import { TestBed } from '@angular/core/testing';
import { Remove } from '..';
import { loadExample } from '../../testing/doc-example';
import { run, storeWith } from '../../testing/store';

/** The table of docs/views.md, as it is written there, on the third of five pages. */
function tableOnThirdPage() {
  const { S, store } = storeWith(
    Array.from({ length: 100 }, (_, n) => ({ id: n, n, title: `Todo ${`${n}`.padStart(2, '0')}` })),
  );
  const fixture = TestBed.createComponent(loadExample('views.md', 'TodoTable', S));
  const element: HTMLElement = fixture.nativeElement;
  const shown = () => {
    fixture.detectChanges();
    return ['td', '.mat-mdc-paginator-range-label'].map((part) =>
      element.querySelector(part)?.textContent!.trim(),
    );
  };
  for (let turn = 0; turn < 2; turn++) {
    fixture.detectChanges();
    element.querySelector<HTMLElement>('[aria-label="Next page"]')!.click();
  }
  expect(shown()).toEqual(['Todo 40', '41 – 60 of 100']);
  return { S, store, shown, box: element.querySelector('input')! };
}

describe("the docs' Material table", () => {
  it('goes to the first page for a new search', () => {
    const { shown, box } = tableOnThirdPage();
    box.value = 'Todo 7';
    box.dispatchEvent(new Event('input'));
    expect(shown()).toEqual(['Todo 70', '1 – 10 of 10']);
  });

  it('keeps its page while rows leave, until that page is gone', () => {
    const { S, store, shown } = tableOnThirdPage();
    run(store, new Remove(S, ({ n }) => n! >= 50));
    expect(shown()).toEqual(['Todo 40', '41 – 50 of 50']);
    run(store, new Remove(S, ({ n }) => n! >= 30));
    expect(shown()).toEqual(['Todo 20', '21 – 30 of 30']);
  });
});
