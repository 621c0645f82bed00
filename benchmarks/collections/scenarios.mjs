import assert from 'node:assert/strict';
import { byScore, isOpen, WINDOW } from './readers.mjs';
import { measure, time } from './timing.mjs';

const expectedBy = {
  page: (rows) => rows.slice(0, WINDOW),
  list: (rows) => rows,
  dictionary: (rows) => rows.slice(0, 1),
  view: (rows) => rows.filter(isOpen).sort(byScore).slice(0, WINDOW),
};

function assertSame(actual, expected) {
  assert.equal(actual.length, expected.length);
  const fields = Object.keys(expected[0]);
  const wrong = expected.findIndex((row, at) =>
    fields.some((field) => row[field] !== actual[at][field]),
  );
  assert.equal(wrong, -1, `Row ${wrong} differs from the plain array's`);
}

const allOf = (contender) => (contender.all ?? contender.watch('list'))();

function bytesUsed() {
  globalThis.gc();
  globalThis.gc();
  // Typed arrays keep their bytes outside the heap.
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

/** Each scenario checks what the contender ends with against a plain array that had the same writes. */
export function scenariosFor(create, size, idKind) {
  let seed = 1;
  const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
  const anyIndex = () => Math.floor(random() * size);
  const textId = (n) =>
    ['row', (Math.imul(n + 1, 2654435761) >>> 0).toString(16).padStart(8, '0')].join('-');
  const rowAt = (position) => ({
    id: idKind === 'string' ? textId(position) : position,
    position,
    title: 'A title',
    score: random(),
    done: position % 2 === 1,
  });
  const makeRows = () => Array.from({ length: size }, (_, position) => rowAt(position));
  const loaded = (rows) => {
    const contender = create();
    (contender.seed ?? contender.load)([...rows]);
    return contender;
  };

  /** `step` makes one write, and is given `timed`, which times it together with the next read. */
  const single = (reader, step) => async () => {
    const rows = makeRows();
    const contender = loaded(rows);
    const read = contender.watch(reader);
    const timed = (write) => time(() => (write(), read()));
    const result = await measure(() => step(contender, rows, timed));
    rows.sort((a, b) => a.position - b.position);
    assertSame(read(), expectedBy[reader](rows));
    assertSame(allOf(contender), rows);
    return result;
  };
  const updateOne = (contender, rows, timed) => {
    const at = anyIndex();
    const changes = { score: random() };
    const { id } = (rows[at] = { ...rows[at], ...changes });
    return timed(() => contender.update(id, changes));
  };
  // The size stays the same: a random row goes and a new one comes, and one of the two is timed.
  let nextPosition = size;
  const replaceOne = (which) => (contender, rows, timed) => {
    const at = anyIndex();
    const { id } = rows[at];
    const row = (rows[at] = rowAt(nextPosition++));
    const times = {
      remove: timed(() => contender.remove([id])),
      add: timed(() => contender.add(row)),
    };
    return times[which];
  };

  const bulk =
    (prepare, write, expected, read = allOf) =>
    async () => {
      const rows = makeRows();
      let contender;
      let outcome;
      const result = await measure(() => {
        // As from a server: an id that has been a property key before is cheaper to use again.
        const parsed = JSON.parse(JSON.stringify(rows));
        contender = prepare(parsed);
        return time(() => (outcome = write(contender, parsed)));
      });
      assertSame(read(contender, outcome), expected(rows));
      return result;
    };
  const doneIds = (rows) => rows.filter((row) => row.done).map((row) => row.id);

  return {
    async dispatch() {
      const { dispatch } = create();
      return measure(() => time(dispatch));
    },
    async slice() {
      let rows = makeRows();
      const result = await measure(() => time(() => (rows = rows.slice())));
      assert.equal(rows.length, size);
      return result;
    },
    // A write to a row comes first, or the dictionary of the last version would still serve.
    patchState: single('page', (contender, rows, timed) => {
      updateOne(contender, rows, timed);
      const filter = `${random()}`;
      const taken = timed(() => contender.setFilter(filter));
      assert.equal(contender.snapshot().rows.filter, filter);
      return taken;
    }),
    update: single('page', updateOne),
    add: single('page', replaceOne('add')),
    remove: single('page', replaceOne('remove')),
    async move() {
      const rows = makeRows();
      const contender = loaded(rows);
      const read = contender.watch('page');
      let last;
      const result = await measure(() => {
        const [{ id }, index] = (last = [rows[anyIndex()], anyIndex()]);
        return time(() => (contender.move(id, index), read()));
      });
      const moved = allOf(contender);
      assert.equal(moved[last[1]], last[0]);
      assertSame(read(), expectedBy.page(moved));
      assertSame(
        moved.toSorted((a, b) => a.position - b.position),
        rows,
      );
      return result;
    },
    updateList: single('list', updateOne),
    updateDictionary: single('dictionary', updateOne),
    updateView: single('view', updateOne),
    load: bulk(
      create,
      (contender, rows) => contender.load(rows),
      (rows) => rows,
    ),
    updateAll: bulk(
      loaded,
      (contender) => contender.updateAll({ title: 'New' }),
      (rows) => rows.map((row) => ({ ...row, title: 'New' })),
    ),
    removeHalf: bulk(
      loaded,
      (contender, rows) => contender.remove(doneIds(rows)),
      (rows) => rows.filter(isOpen),
    ),
    loadView: bulk(
      create,
      (contender, rows) => (contender.load(rows), contender.watch('view')()),
      expectedBy.view,
      (_, top) => top,
    ),
    memory() {
      const rows = makeRows();
      const before = bytesUsed();
      const contender = loaded(rows);
      const after = bytesUsed();
      const result = { bytesPerRow: Math.round((after - before) / size) };
      if (contender.snapshot) {
        const versions = Array.from(
          { length: 100 },
          () => (updateOne(contender, rows, time), contender.snapshot()),
        );
        result.bytesFor100Versions = bytesUsed() - after;
        assert.equal(new Set(versions).size, 100);
      }
      assertSame(allOf(contender), rows);
      return result;
    },
  };
}
