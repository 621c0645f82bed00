import { diffRows } from '../table/diff';
import { Model } from './entity-state-model';
import { backingOf, contentsOf } from './model-table';
import { freezeForms, isFrozen } from './plain-forms';
import { Fields } from './plain-object';

/** As far as NGXS's freeze reaches: every own property, and not into what is frozen already. */
function freezeDeep(value: unknown): void {
  // Any primitive counts as frozen.
  if (Object.isFrozen(value)) return;
  Object.freeze(value);
  for (const key of Object.getOwnPropertyNames(value)) {
    // Reading these of a function may throw.
    if (typeof value === 'function' && (key === 'caller' || key === 'arguments')) continue;
    // decimal.js keeps its class in each instance, and cannot compute once that is frozen.
    if (key === 'constructor' && typeof (value as Fields)[key] === 'function') continue;
    freezeDeep((value as Fields)[key]);
  }
}

/**
 * Does the work of NGXS's `developmentMode` for the entities that a write changed. NGXS then skips
 * the model, where it would have built `entities` and `ids` to walk them.
 */
export function freezeModel<T>(before: Model<T> | undefined, after: Model<T>): void {
  const contents = backingOf(after);
  // A plain model has nothing to build, and is left to NGXS.
  if (!contents) return;

  if (!isFrozen(contents)) {
    const former = contentsOf(before);
    const rows = isFrozen(former)
      ? diffRows(former.table, contents.table).came.concat(
          diffRows(former.unlisted, contents.unlisted).came,
        )
      : contents.rows();
    for (const { entity } of rows) freezeDeep(entity);
    freezeForms(contents);
  }
  Object.freeze(after);
  for (const key in after) if (key !== 'entities' && key !== 'ids') freezeDeep(after[key as never]);
}
