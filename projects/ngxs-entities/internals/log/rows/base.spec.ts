import { Base } from './base';
import { stampPaths } from './path-stamps';
import { RowVersion } from './row-version';

interface Span {
  from: number;
  to: number;
}

const at = (time: number) => ({ time, tab: 1 });

/** A row that was read at `seen`, and had the field `edit` set at its time. */
function row(id: string, entity: Span, seen: number, edit?: [string, number]): RowVersion<Span> {
  const values = { at: at(seen), ...(edit && stampPaths([[edit[0]]], at(edit[1]))) };
  return { id, entity, position: [1], stamps: { seen: at(seen), values } };
}

describe('two valid edits whose mix is not valid', () => {
  const earlier = row('a', { from: 6, to: 9 }, 1, ['from', 2]);
  const later = row('a', { from: 1, to: 4 }, 1, ['to', 3]);
  const parse = (span: Span) => {
    if (span.from > span.to) throw new Error('It ends before it begins');
    return span;
  };

  it.each([[[earlier, later]], [[later, earlier]], [[earlier, later, earlier, later]]])(
    'leave the later entity, in whatever order they meet: %#',
    (versions) => {
      const base = new Base(parse);
      for (const version of versions) base.add(version);
      expect(base.row('a')?.entity).toEqual(later.entity);
    },
  );

  it('are mixed where nothing forbids it', () => {
    const base = new Base<Span>();
    base.add(earlier);
    base.add(later);
    expect(base.row('a')?.entity).toEqual({ from: 6, to: 4 });
  });
});

describe('a floor', () => {
  const span = { from: 1, to: 2 };

  function raised() {
    const base = new Base<Span>();
    base.add(row('old', span, 1));
    base.add(row('edited', { from: 0, to: 2 }, 1, ['from', 9]));
    base.add(row('level', span, 5));
    base.add({ id: 'deleted', stamps: { deleted: at(2) } });
    const dropped: unknown[] = [];
    const raise = (time: number) => base.raiseFloor(at(time), ({ id }) => dropped.push(id));
    raise(5);
    return { base, dropped, raise };
  }

  it('ends the rows that were last seen before it, and keeps tombstones', () => {
    const { base, dropped } = raised();
    expect(dropped).toEqual(['old', 'edited']);
    expect([...base.versions.keys()]).toEqual(['edited', 'level', 'deleted']);
    expect([base.row('edited'), base.row('level')?.id]).toEqual([undefined, 'level']);
  });

  it('ends each row once, and never sinks', () => {
    const { base, dropped, raise } = raised();
    raise(6);
    raise(3);
    expect([dropped, base.floor]).toEqual([['old', 'edited', 'level'], at(6)]);
  });

  it('keeps a later edit for a read that brings its row back', () => {
    const { base } = raised();
    base.add(row('edited', { from: 1, to: 3 }, 7));
    expect(base.row('edited')?.entity).toEqual({ from: 0, to: 3 });
  });

  it.each([
    [7, 0],
    [10, 1],
  ])('at %i forgets the edit in a tombstone only if that is older', (floor, from) => {
    const base = new Base<Span>();
    base.add({ id: 'a', stamps: { deleted: at(2) } });
    base.add(row('a', { from: 0, to: 2 }, 1, ['from', 9]));
    base.raiseFloor(at(floor));
    base.add(row('a', span, 8));
    expect(base.versions.get('a')?.entity).toEqual({ from, to: 2 });
  });
});
