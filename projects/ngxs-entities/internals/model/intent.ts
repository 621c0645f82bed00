// A diff shows what a write changed, but not what it meant: an update may repeat a value, or name
// a row that has not loaded. So the writes to a model that the log follows leave notes.
import { EntityId } from '../table/table';
import { Contents } from './contents';
import { Model } from './entity-state-model';
import { contentsOf, withContents } from './model-table';
import type { Updater } from './update-rows';

export type Intent<T> =
  | { readonly kind: 'put'; readonly id: EntityId }
  /** An upsert says that the row exists, and names some of its fields. */
  | { readonly kind: 'upsert'; readonly id: EntityId; readonly given: Partial<T> }
  | PatchIntent<T>
  | { readonly kind: 'remove'; readonly id: EntityId }
  /** An update of a row that the model does not hold. */
  | { readonly kind: 'miss'; readonly id: EntityId; readonly data: Updater<T> }
  | { readonly kind: 'prepend' | 'replaceAll' | 'removeAll' | 'reset' };

export interface PatchIntent<T> {
  readonly kind: 'patch';
  /** The id that the row has after the patch. */
  readonly id: EntityId;
  readonly formerId: EntityId;
  readonly given: Partial<T>;
  readonly before: T;
  /** The result of `onUpdate`, before the schema has rebuilt every value in it. */
  readonly merged: T;
}

/** One write, and the contents that it led from and to. */
export interface Step<T> {
  readonly before: Contents<T>;
  readonly after: Contents<T>;
  readonly intents: readonly Intent<T>[];
  /** The member of a `Batch` that made it. */
  action?: unknown;
}

/** The step that led to each of the contents that are followed. Where a trail begins, there is none. */
const trails = new WeakMap<Contents<unknown>, Step<unknown> | undefined>();

/** The ids that a step removed on purpose. Rows that `SetAll`, `Reset` or `maxSize` drop are not. */
export function removedBy({ before, intents }: Step<unknown>): EntityId[] {
  return intents.flatMap((intent) => {
    if (intent.kind === 'removeAll') return before.table.map(({ id }) => id);
    return intent.kind === 'remove' ? intent.id : [];
  });
}

/** Has the writes to this model, and to those that they make, leave a trail. */
export function follow<M extends Model<unknown>>(model: M): M {
  trails.set(contentsOf(model), undefined);
  return model;
}

export function isFollowed(model: Model<unknown>): boolean {
  return trails.has(contentsOf(model));
}

/** The result of a write, with its intents on the trail if `before` is followed. */
export function withIntents<T, M extends Model<T>>(
  before: M,
  after: M,
  intents: readonly Intent<T>[],
): M {
  if (!isFollowed(before)) return after;
  const { table, unlisted, awaited } = contentsOf<T>(after);
  // Contents of its own, since a write that changed nothing is a step too.
  const contents = new Contents(table, unlisted, awaited);
  const step: Step<T> = { before: contentsOf(before), after: contents, intents };
  trails.set(contents, step as Step<unknown>);
  return withContents(after, contents);
}

/** Says which action made the steps that led to this model, and that have none yet. */
export function attribute(model: Model<unknown>, action: unknown): void {
  let step = trails.get(contentsOf(model));
  for (; step && !step.action; step = trails.get(step.before)) step.action = action;
}

/** The steps that led to a model, oldest first. They are forgotten, so that no trail holds old tables. */
export function takeTrail<T>(model: Model<T>): Step<T>[] {
  const steps: Step<unknown>[] = [];
  for (let step = trails.get(contentsOf(model)); step; step = trails.get(step.before)) {
    trails.delete(step.after);
    steps.push(step);
  }
  return steps.reverse() as Step<T>[];
}
