import {
  copyPaths,
  Fields,
  looksSame,
  Path,
  ServerRequest,
  valueAt,
} from 'ngxs-entities/internals';
import { NewIds } from './new-ids';
import { ServerStep } from './server-step';

/** An object with one value on a path. */
function nest(path: Path, value: unknown): Fields {
  return path.reduceRight((inner, key) => ({ [key]: inner }), value) as Fields;
}

/** The changes that take back a save, on the paths that nobody has changed since. */
function changesBack({ feed, write, paths, after }: ServerStep, held: Fields, ids: NewIds): Fields {
  const [before, saved] = [write.entity, after].map((entity) =>
    ids.inReferences(feed, entity as Fields),
  );
  const left = paths.filter((path) => looksSame(valueAt(held, path), valueAt(saved, path)));
  if (feed.log.setup.mergesShallowly()) {
    const reverted = copyPaths(held, before, left);
    // Undefined would mean no change.
    return Object.fromEntries(left.map(([name]) => [name, reverted[name] ?? null]));
  }
  return left.reduce<Fields>(
    (changes, path) => copyPaths(changes, nest(path, valueAt(before, path) ?? null), [path]),
    {},
  );
}

/** The write that takes back a create or a save, if anything is left of it. */
export function oppositeOf(step: ServerStep, ids: NewIds): ServerRequest<Fields> | undefined {
  const { feed, write } = step;
  const { params } = write;
  const id = ids.of(feed.log, write.id);
  // With `optimistic: false`, a row that is being created is not visible yet.
  const held = feed.log.visibleTable.row(id)?.entity ?? feed.log.draftOf(`${id}`)?.entity;
  if (!held || feed.log.pending.get(`${id}`)?.isDestroying) return undefined;
  if (write.operation === 'create') return { operation: 'destroy', id, params };
  const body = changesBack(step, held, ids);
  return Object.keys(body).length ? { operation: 'save', id, body, params } : undefined;
}
