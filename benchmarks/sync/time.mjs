// Times optimistic writes and their settlement at one size, and prints the result as JSON.
import { deepStrictEqual, strictEqual } from 'node:assert';
import { Rows, syncedStore } from './synced-store.mjs';

const { entitySelectors } = await import('ngxs-entities');
const { Create, Destroy, Save, syncSelectors } = await import('ngxs-entities/sync');

const WARM_UP_ROUNDS = 10;
const ROUNDS = 30;
const WRITES = 150;
const size = Number(process.argv[2]);

const { store, replies } = syncedStore(size);

// What a table on screen would watch.
const rows = entitySelectors(Rows);
const { pendingIds } = syncSelectors(Rows);
let statusChanges = -1;
store.select(rows.range(0, 50)).subscribe();
store.select(pendingIds).subscribe(() => statusChanges++);

let serial = 0;
const nextId = () => `row-${(++serial * 7919) % size}`;
const refusal = { status: 409, message: 'Conflict' };
const dispatch = (action) => store.dispatch(action).subscribe({ error: () => undefined });
const scenarios = {
  'save, confirmed'() {
    const id = nextId();
    dispatch(new Save(Rows, id, { n: serial }));
    replies.pop().next({ id, title: 'Saved', n: serial });
  },
  'save, rolled back'() {
    dispatch(new Save(Rows, nextId(), { n: -1 }));
    replies.pop().error(refusal);
  },
  'destroy, rolled back'() {
    dispatch(new Destroy(Rows, nextId()));
    replies.pop().error(refusal);
  },
  'create and destroy, confirmed'() {
    const id = `new-${++serial}`;
    dispatch(new Create(Rows, { title: 'New', n: serial }));
    replies.pop().next({ id, title: 'New', n: serial });
    dispatch(new Destroy(Rows, id));
    replies.pop().next();
  },
};

const microseconds = {};
for (let round = 0; round < WARM_UP_ROUNDS + ROUNDS; round++) {
  for (const [name, write] of Object.entries(scenarios)) {
    const start = performance.now();
    for (let count = 0; count < WRITES; count++) write();
    const time = ((performance.now() - start) * 1000) / WRITES;
    if (round >= WARM_UP_ROUNDS) microseconds[name] = Math.min(microseconds[name] ?? time, time);
  }
}

// Each of the five writes of a turn was pending and then settled, and left the rows as it should.
strictEqual(statusChanges, (WARM_UP_ROUNDS + ROUNDS) * WRITES * 5 * 2);
const entities = store.selectSnapshot(rows.entities);
deepStrictEqual(
  entities.map(({ id }) => id),
  Array.from({ length: size }, (_, n) => `row-${n}`),
);
strictEqual(
  entities.some(({ n }) => n < 0),
  false,
);
strictEqual(
  entities.some(({ title }) => title === 'Saved'),
  true,
);
console.log(JSON.stringify(microseconds));
