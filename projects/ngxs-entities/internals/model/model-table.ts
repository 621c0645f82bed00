import { EntityId, Table } from '../table/table';
import { adopt } from './adopt';
import { cached } from './cache';
import { Contents } from './contents';
import { Dictionary, Model } from './entity-state-model';
import { dictionaryOf, idListOf, Pair, pairsOf } from './plain-forms';
import { Fields, isObject, setField } from './plain-object';

// A model that we made leads to its contents through a hidden function: freezing a function does
// not reach what it closes over, and copying, cloning and serialising all pass over the symbol.
const CONTENTS = Symbol();
type Backed<T> = { [CONTENTS]: (holder?: object) => Contents<T> | undefined };

const NO_ENTITIES = {};
const NO_IDS: EntityId[] = [];

// One pair of getters serves every model, so that all models share a hidden class.
const ENTITIES: PropertyDescriptor = {
  enumerable: true,
  configurable: true,
  get(this: Backed<unknown>) {
    return dictionaryOf(this[CONTENTS]() as Contents<unknown>);
  },
};
const IDS: PropertyDescriptor = {
  enumerable: true,
  configurable: true,
  get(this: Backed<unknown>) {
    return idListOf(this[CONTENTS]() as Contents<unknown>);
  },
};

/** The contents of a model that we made; nothing for a plain one. */
export function backingOf<T>(model: Model<T> | undefined): Contents<T> | undefined {
  return (model as Partial<Backed<T>> | undefined)?.[CONTENTS]?.(model);
}

function entitiesIn<T>(model: Model<T> | undefined): Dictionary<T> {
  return isObject(model?.entities) ? model.entities : NO_ENTITIES;
}

function idsIn(model: Model<unknown> | undefined): EntityId[] {
  return Array.isArray(model?.ids) ? model.ids : NO_IDS;
}

/** Whoever meets a plain model first says where it came from. */
function pairIn(model: Model<unknown> | undefined, fromOutside: boolean): Pair {
  const ids = idsIn(model);
  return cached(pairsOf(entitiesIn(model)), ids, () => ({ repair: fromOutside || ids === NO_IDS }));
}

/** Notes that a handler wrote this model, so that its `ids` decide the list. */
export function asWritten<M extends Model<unknown> | undefined>(model: M): M {
  if (!backingOf(model)) pairIn(model, false);
  return model;
}

/** Notes that this model came from outside, unless a handler is known to have written it. */
export function asFound<M extends Model<unknown> | undefined>(model: M): M {
  if (!backingOf(model)) pairIn(model, true);
  return model;
}

/** What a model holds. A plain model is adopted once, in O(n). */
export function contentsOf<T>(model: Model<T> | undefined): Contents<T> {
  const backing = backingOf(model);
  if (backing) return backing;
  const pair = pairIn(model, true);
  return (pair.contents ??= adopt(entitiesIn(model), idsIn(model), pair.repair)) as Contents<T>;
}

/** The listed rows of a model. */
export function tableOf<T>(model: Model<T> | undefined): Table<T> {
  return contentsOf(model).table;
}

/** A copy of a model with other contents and some other fields. It builds neither getter. */
export function withContents<T, M extends Model<T>>(
  model: M,
  contents: Contents<T>,
  fields?: Partial<Model<T>>,
): M {
  const next: Fields = {};
  Object.defineProperty(next, 'entities', ENTITIES);
  Object.defineProperty(next, 'ids', IDS);
  // A tool that copies hidden properties too, as Immer can, may then change `entities` in its copy.
  Object.defineProperty(next, CONTENTS, {
    value: (holder = next) => (holder === next ? contents : undefined),
  });
  for (const key in model) if (key !== 'entities' && key !== 'ids') setField(next, key, model[key]);
  for (const key in fields) setField(next, key, (fields as Fields)[key]);
  return next as M;
}

/** A copy of a model with other listed rows and some other fields. */
export function withTable<T, M extends Model<T>>(
  model: M,
  table: Table<T>,
  fields?: Partial<Model<T>>,
): M {
  return withContents(model, contentsOf<T>(model).with(table), fields);
}

/** What `patchState` gives: always a new model. Only a patch of `entities` or `ids` costs O(n). */
export function withFields<M extends Model<unknown>>(model: M, fields: Partial<M>): M {
  if (!('entities' in fields || 'ids' in fields))
    return withContents(model, contentsOf(model), fields);
  const contents = contentsOf(model);
  const next: Fields = {
    entities: 'entities' in fields ? fields.entities : dictionaryOf(contents),
    ids: 'ids' in fields ? fields.ids : idListOf(contents),
  };
  for (const source of [model, fields] as Fields[]) {
    for (const key in source)
      if (key !== 'entities' && key !== 'ids') setField(next, key, source[key]);
  }
  return asWritten(next as M);
}

/** Sets fields other than `entities` and `ids`. If none changes, the model stays the same object. */
export function patchFields<M extends Model<unknown>>(
  fields: NoInfer<Partial<M>>,
): (model: Readonly<M>) => M {
  return (model) =>
    (Object.keys(fields) as (keyof M)[]).every((key) => Object.is(model[key], fields[key]))
      ? model
      : withFields<M>(model, fields);
}

/**
 * Sets fields of an entity state, at a cost that does not follow its size. It is `patchState` as a
 * state operator, to use in place of NGXS's `patch` or a spread.
 *
 * @example ctx.setState(patchEntityState({ filter: 'open' }));
 */
export function patchEntityState<M extends Model<unknown>>(
  fields: NoInfer<Partial<M>>,
): (model: Readonly<M>) => M {
  const patch = patchFields<M>(fields);
  return (model) =>
    'entities' in fields || 'ids' in fields
      ? withFields<M>(asWritten(model), fields)
      : patch(asWritten(model));
}
