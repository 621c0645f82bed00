import fc from 'fast-check';
import * as lib from 'ngxs-entities';
import { Item } from './store';

/** What an entity state should hold, kept in the plainest way. */
export interface Naive {
  rows: Item[];
  active?: lib.EntityId;
  selection: lib.EntityId[];
  pageIndex: number;
  pageSize: number;
}

/** An action, with what it should do to the naive model. `apply` throws if the action should fail. */
export interface Step {
  label: string;
  action(S: lib.EntityStateClass<Item, lib.EntityId, 'id'>): lib.EntityAction;
  apply(model: Naive): void;
}

export const emptyNaive = (): Naive => ({ rows: [], selection: [], pageIndex: 0, pageSize: 10 });

const same = (a: unknown, b: unknown) => a !== undefined && `${a}` === `${b}`;
const indexIn = (m: Naive, id: unknown) => m.rows.findIndex((row) => same(row.id, id));
const fail = () => {
  throw new Error('The action should fail');
};

function follow(m: Naive, from: lib.EntityId, to?: lib.EntityId) {
  if (same(m.active, from)) m.active = to;
  m.selection = m.selection.flatMap((id) => (same(id, from) ? (to ?? []) : id));
}
function write(m: Naive, at: number, row: Item) {
  const { id } = m.rows[at];
  if (!same(id, row.id) && indexIn(m, row.id) >= 0) fail();
  m.rows[at] = row;
  if (id !== row.id) follow(m, id, row.id);
}
function put(m: Naive, row: Item, merge: boolean) {
  const at = indexIn(m, row.id);
  if (at < 0) m.rows.push(row);
  else write(m, at, merge ? { ...m.rows[at], ...row } : row);
}
function remove(m: Naive, ids: lib.EntityId[]) {
  m.rows = m.rows.filter((row) => !ids.some((id) => same(id, row.id)));
  ids.forEach((id) => follow(m, id));
}
function select(m: Naive, ids: lib.EntityId[]) {
  m.selection = [...new Set(ids.flatMap((id) => m.rows[indexIn(m, id)]?.id ?? []))];
}

function step(label: unknown[], action: Step['action'], change: Step['apply']): Step {
  return {
    label: JSON.stringify(label),
    action,
    apply(m) {
      const wasOnShow = m.pageIndex * m.pageSize < m.rows.length;
      change(m);
      if (wasOnShow && !['page', 'batch'].includes(label[0] as string)) {
        m.pageIndex = Math.min(m.pageIndex, Math.max(Math.ceil(m.rows.length / m.pageSize) - 1, 0));
      }
    },
  };
}

const id = fc.oneof(
  fc.nat(12),
  fc.nat(12).map(String),
  fc.constantFrom('', '__proto__', 'constructor', 'a', 'b'),
);
const ids = fc.array(id, { maxLength: 3 });
const fields = fc.record(
  { n: fc.nat(4), title: fc.constantFrom('a', 'B', 'c', 'ä') },
  { requiredKeys: [], noNullPrototype: true },
);
const rows = fc.array(
  fc.tuple(id, fields).map(([id, rest]): Item => ({ id, ...rest })),
  { maxLength: 6 },
);
const isOdd = (row: Item) => (row.n ?? 0) % 2 === 1;

const single: fc.Arbitrary<Step> = fc.oneof(
  fc.tuple(rows, fc.boolean()).map(([added, prepend]) =>
    step(
      ['add', added, prepend],
      (S) => new lib.Add(S, added, { prepend }),
      (m) => {
        added.forEach((row) => (indexIn(m, row.id) < 0 ? m.rows.push(row) : fail()));
        if (prepend) m.rows.unshift(...m.rows.splice(m.rows.length - added.length));
      },
    ),
  ),
  rows.map((given) =>
    step(
      ['createOrReplace', given],
      (S) => new lib.CreateOrReplace(S, given),
      (m) => given.forEach((row) => put(m, row, false)),
    ),
  ),
  rows.map((given) =>
    step(
      ['upsert', given],
      (S) => new lib.Upsert(S, given),
      (m) => given.forEach((row) => put(m, row, true)),
    ),
  ),
  rows.map((given) =>
    step(
      ['setAll', given],
      (S) => new lib.SetAll(S, given),
      (m) => {
        m.rows = [];
        given.forEach((row) => put(m, row, false));
        [m.active, ...m.selection].forEach(
          (id) => id !== undefined && indexIn(m, id) < 0 && follow(m, id),
        );
      },
    ),
  ),
  fc
    .tuple(
      ids,
      fc.oneof(
        fields,
        id.map((id) => ({ id })),
      ),
    )
    .map(([targets, patch]) =>
      step(
        ['update', targets, patch],
        (S) => new lib.Update(S, targets, patch),
        (m) => {
          for (const at of new Set(targets.map((id) => indexIn(m, id))))
            if (at >= 0) write(m, at, { ...m.rows[at], ...patch });
        },
      ),
    ),
  fields.map((patch) =>
    step(
      ['updateOdd', patch],
      (S) => new lib.Update(S, isOdd, () => patch),
      (m) => (m.rows = m.rows.map((row) => (isOdd(row) ? { ...row, ...patch } : row))),
    ),
  ),
  ids.map((targets) =>
    step(
      ['remove', targets],
      (S) => new lib.Remove(S, targets),
      (m) => remove(m, targets),
    ),
  ),
  fc.constant(
    step(
      ['removeOdd'],
      (S) => new lib.Remove(S, isOdd),
      (m) =>
        remove(
          m,
          m.rows.filter(isOdd).map((row) => row.id),
        ),
    ),
  ),
  fc.tuple(id, fc.nat(15)).map(([target, to]) =>
    step(
      ['move', target, to],
      (S) => new lib.Move(S, target, to),
      (m) => {
        if (indexIn(m, target) >= 0) m.rows.splice(to, 0, ...m.rows.splice(indexIn(m, target), 1));
      },
    ),
  ),
  id.map((target) =>
    step(
      ['setActive', target],
      (S) => new lib.SetActive(S, target),
      (m) => (m.active = target),
    ),
  ),
  ids.map((targets) =>
    step(
      ['select', targets],
      (S) => new lib.SetSelected(S, targets),
      (m) => select(m, targets),
    ),
  ),
  id.map((target) =>
    step(
      ['toggle', target],
      (S) => new lib.ToggleSelected(S, target),
      (m) => {
        const others = m.selection.filter((id) => !same(id, target));
        select(m, others.length < m.selection.length ? others : [...others, target]);
      },
    ),
  ),
  fc.nat(3).map((page) =>
    step(
      ['page', page],
      (S) => new lib.GoToPage(S, { page }),
      (m) => (m.pageIndex = page),
    ),
  ),
  fc.integer({ min: 1, max: 4 }).map((size) =>
    step(
      ['pageSize', size],
      (S) => new lib.SetPageSize(S, size),
      (m) => (m.pageSize = size),
    ),
  ),
);

const batch = fc.array(single, { maxLength: 3 }).map((steps) =>
  step(
    ['batch', ...steps.map(({ label }) => label)],
    (S) =>
      new lib.Batch(
        S,
        steps.map(({ action }) => action(S)),
      ),
    (m) => steps.forEach(({ apply }) => apply(m)),
  ),
);

export const randomSteps = fc.array(
  fc.oneof({ weight: 8, arbitrary: single }, { weight: 1, arbitrary: batch }),
  {
    maxLength: 40,
    size: 'max',
  },
);
