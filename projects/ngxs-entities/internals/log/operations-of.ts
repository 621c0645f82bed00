import { withId } from '../model/id-key';
import { Intent, PatchIntent, Step } from '../model/intent';
import { isPlainObject } from '../model/plain-object';
import { StateSetup } from '../model/state-setup';
import { diffRows } from '../table/diff';
import { EntityId, Row } from '../table/table';
import { Operation, Patch } from './operation';
import { Arrangement } from './rows/arrange';
import { changedPaths, namedPaths, Path, valueAt } from './rows/paths';
import { Position } from './rows/position';
import { looksSame } from './rows/same-value';

/** What turning a write into operations needs to know of the rows that the write saw. */
export interface Surroundings<T> {
  readonly setup: StateSetup<T>;
  positionOf(key: string): Position | undefined;
  /** The position that rows which are added last must stay below. */
  readonly ceiling: Position | undefined;
  /** Whether the row had pending operations on top. */
  isPending(key: string): boolean;
  /** What became of a temporary id: the server's id, or null if the create failed. */
  successorOf(key: string): EntityId | null | undefined;
}

/** The paths that a patch sets: those that it names, and those that `onUpdate` changed. */
export function patchedPaths<T>(
  setup: StateSetup<T>,
  { before, given, merged }: Pick<PatchIntent<T>, 'before' | 'given' | 'merged'>,
): Path[] {
  if (setup.mergesShallowly()) return Object.keys(given).map((key) => [key]);
  const mergedInto = (path: Path): boolean =>
    !isPlainObject(valueAt(before, path)) || valueAt(merged, path) !== valueAt(given, path);
  // A new object may be part of one that has yet to load.
  const changed = changedPaths(before, merged).flatMap((path) => {
    const value = valueAt(merged, path);
    if (!isPlainObject(value) || !Object.keys(value).length) return [path];
    return namedPaths(value, () => true).map((rest) => [...path, ...rest]);
  });
  return [...namedPaths(given, mergedInto), ...changed];
}

function replacesAll({ kind }: Intent<unknown>): boolean {
  return kind === 'replaceAll' || kind === 'removeAll' || kind === 'reset';
}

function intentsByRow<T>(intents: readonly Intent<T>[]): Map<string, Intent<T>[]> {
  const rows = new Map<string, Intent<T>[]>();
  for (const intent of intents) {
    if (!('id' in intent) || intent.kind === 'miss' || intent.kind === 'remove') continue;
    const earlier = rows.get(`${intent.id}`);
    if (earlier) earlier.push(intent);
    else rows.set(`${intent.id}`, [intent]);
  }
  return rows;
}

/**
 * The operations of one write. Its diff says which rows changed, and its intents say what it named.
 * A write that we did not make has no intents, and so names just what it changed.
 */
export function operationsOf<T>(
  step: Step<T>,
  around: Surroundings<T>,
  now: number,
): Operation<T>[] {
  const { setup } = around;
  const [before, after] = [step.before.table, step.after.table];
  const { gone, came } = diffRows(before, after);
  const whole = step.intents.some(replacesAll);
  const named = whole ? new Map<string, Intent<T>[]>() : intentsByRow(step.intents);

  /** The former id of each row that took a free one. */
  const renamed = new Map<string, EntityId>();
  for (const intent of step.intents) {
    if (intent.kind === 'patch' && intent.id !== intent.formerId && !before.has(intent.id))
      if (!after.has(intent.formerId)) renamed.set(`${intent.id}`, intent.formerId);
  }

  const prepends = step.intents.some(({ kind }) => kind === 'prepend');
  const places = new Arrangement(
    (key) => around.positionOf(`${renamed.get(key) ?? key}`),
    prepends ? -now : now,
  );
  if (whole)
    places.order(
      after.map(({ id }) => `${id}`),
      undefined,
      around.ceiling,
    );
  else if (before.index !== after.index) places.fit(after, came, around.ceiling);

  const setsOf = (
    row: Row<T>,
    was: T | undefined,
  ): Pick<Patch<T>, 'type' | 'paths'> | undefined => {
    const intents = named.get(`${row.id}`) ?? [];
    const exists = whole || intents.some(({ kind }) => kind !== 'patch');
    const type = exists ? 'upsert' : 'patch';
    // Values that the write only passed on are the pending operation's, and must roll back with it.
    if (was && around.isPending(`${row.id}`))
      return { type, paths: changedPaths(was, row.entity, looksSame) };
    if (was && !exists && !intents.length) return { type, paths: changedPaths(was, row.entity) };

    const paths: Path[] = [];
    for (const intent of intents) {
      if (intent.kind === 'put' || (intent.kind === 'patch' && intent.id !== intent.formerId))
        return undefined;
      if (intent.kind === 'patch') paths.push(...patchedPaths(setup, intent));
      else if (intent.kind === 'upsert' && !was)
        paths.push(...namedPaths(intent.given, () => !setup.mergesShallowly()));
    }
    return intents.length ? { type, paths } : undefined;
  };

  const operations: Operation<T>[] = [];
  const written = new Set<string>();
  const write = (row: Row<T>): void => {
    const key = `${row.id}`;
    const { id, entity } = row;
    const position = places.positionOf(key);
    const was = before.size ? before.row(id)?.entity : undefined;
    const moves = whole || (!!was && places.changed.has(key));
    // An old snapshot or a stale form may bring back a temporary id.
    const successor = was ? undefined : around.successorOf(key);
    written.add(`${successor ?? key}`);
    if (successor === null) return;
    if (successor !== undefined) {
      const real = withId<T>(entity as Partial<T>, setup.idKey, successor);
      operations.push({
        type: 'put',
        id: successor,
        entity: real,
        position,
        moves: !after.has(successor),
      });
    } else if (entity === was && !whole && !named.has(key)) {
      if (moves) operations.push({ type: 'move', id, position });
    } else {
      const sets = setsOf(row, was);
      if (sets) operations.push({ ...sets, id, entity, from: was, position, moves });
      else
        operations.push({ type: 'put', id, entity, position, moves, formerId: renamed.get(key) });
    }
  };

  (whole ? after.rows() : came).forEach(write);
  for (const key of named.keys()) {
    const row = !written.has(key) && after.row(key);
    if (row) write(row);
  }
  if (whole) return [...operations, { type: 'clear' }];

  const remove = (id: EntityId): void => {
    if (written.has(`${id}`)) return;
    written.add(`${id}`);
    operations.push({ type: 'delete', id });
  };
  for (const { id } of gone) remove(id);
  for (const intent of step.intents) {
    if (intent.kind === 'remove') remove(intent.id);
    if (intent.kind === 'miss') operations.push({ type: 'wait', id: intent.id, data: intent.data });
  }
  return operations;
}
