import { RankIndex } from '../table/rank-index';
import { EntityId, Table } from '../table/table';
import { TableDraft } from '../table/table-draft';
import { Dictionary, Model } from './entity-state-model';
import { Fields, isObject, setField } from './plain-object';

// A model that we made leads to its table through a hidden function: freezing a function does not
// reach what it closes over, and copying, cloning and serialising all pass over the symbol.
const TABLE = Symbol();
type Backed<T> = { [TABLE]: (holder?: object) => Table<T> | undefined };

const dictionaries = new WeakMap<object, Dictionary<unknown>>();
const idLists = new WeakMap<RankIndex, EntityId[]>();
/** By `entities`, then by `ids`: a spread of a model keeps both, and so finds the same table. */
const tables = new WeakMap<object, WeakMap<object, Table<unknown>>>();

const NO_ENTITIES = {};
const NO_IDS: EntityId[] = [];

// One pair of getters serves every model, so that all models share a hidden class.
const ENTITIES: PropertyDescriptor = {
  enumerable: true,
  configurable: true,
  get(this: Backed<unknown>) {
    return dictionaryOf(this[TABLE]() as Table<unknown>);
  },
};
const IDS: PropertyDescriptor = {
  enumerable: true,
  configurable: true,
  get(this: Backed<unknown>) {
    return idsOf(this[TABLE]() as Table<unknown>);
  },
};

export function idsOf(table: Table<unknown>): EntityId[] {
  let ids = idLists.get(table.index);
  if (!ids) idLists.set(table.index, (ids = table.map((row) => row.id)));
  return ids;
}

export function dictionaryOf<T>(table: Table<T>): Dictionary<T> {
  let entities = dictionaries.get(table);
  if (!entities) {
    entities = {};
    for (const { id, entity } of table.rows()) {
      if (id === '__proto__') setField(entities, id, entity);
      else entities[id] = entity;
    }
    dictionaries.set(table, entities);
    remember(entities, idsOf(table), table);
  }
  return entities as Dictionary<T>;
}

function remember(entities: object, ids: object, table: Table<unknown>): void {
  tables.set(entities, (tables.get(entities) ?? new WeakMap()).set(ids, table));
}

/** The table behind a model. A plain model is adopted once, in O(n). */
export function tableOf<T>(model: Model<T> | undefined): Table<T> {
  const table = (model as Partial<Backed<T>> | undefined)?.[TABLE]?.(model);
  if (table) return table;

  const entities = isObject(model?.entities) ? model.entities : NO_ENTITIES;
  const ids = Array.isArray(model?.ids) ? model.ids : NO_IDS;
  return (tables.get(entities)?.get(ids) as Table<T> | undefined) ?? adopt<T>(entities, ids);
}

/** Ids without an entity are dropped, and entities that `ids` does not list go to the end. */
function adopt<T>(entities: Dictionary<T>, ids: EntityId[]): Table<T> {
  const draft = new TableDraft<T>();
  const take = (id: EntityId): void => {
    if (Object.hasOwn(entities, id) && entities[id] != null && !draft.has(id))
      draft.append(id, entities[id]);
  };
  ids.forEach(take);
  const listed = draft.size;
  const keys = Object.keys(entities);
  if (listed < keys.length) keys.forEach(take);

  const table = draft.seal();
  if (table.size === listed && listed === ids.length) idLists.set(table.index, ids);
  if (table.size === keys.length) dictionaries.set(table, entities);
  remember(entities, ids, table);
  return table;
}

/** A copy of a model with another table and some other fields. It builds neither getter. */
export function withTable<T, M extends Model<T>>(
  model: M,
  table: Table<T>,
  fields?: Partial<Model<T>>,
): M {
  return modelOver(model, table, ENTITIES, IDS, fields);
}

/**
 * A model that follows a draft, for id generators to read during a write. Tell it of each row that
 * is set, so that a generator that reads `entities` or `ids` does not rebuild them for every row.
 */
export function followDraft<T>(
  model: Model<T>,
  draft: Table<T>,
): [Model<T>, (id: EntityId, entity: T) => void] {
  let entities: Dictionary<T> | undefined;
  let ids: EntityId[] | undefined;
  const getter = (get: () => unknown): PropertyDescriptor => ({ enumerable: true, get });
  return [
    modelOver(
      model,
      draft,
      getter(() => (entities ??= Object.fromEntries(draft.map((row) => [row.id, row.entity])))),
      getter(() => (ids ??= draft.map((row) => row.id))),
    ),
    (id, entity) => {
      if (entities) setField(entities, `${id}`, entity);
      if (ids && ids.length < draft.size) ids.push(id);
    },
  ];
}

function modelOver<T, M extends Model<T>>(
  model: M,
  table: Table<T>,
  entities: PropertyDescriptor,
  ids: PropertyDescriptor,
  fields?: Partial<Model<T>>,
): M {
  const next: Fields = {};
  Object.defineProperty(next, 'entities', entities);
  Object.defineProperty(next, 'ids', ids);
  // A tool that copies hidden properties too, as Immer can, may then change `entities` in its copy.
  Object.defineProperty(next, TABLE, {
    value: (holder = next) => (holder === next ? table : undefined),
  });
  for (const key in model) if (key !== 'entities' && key !== 'ids') setField(next, key, model[key]);
  return Object.assign(next, fields) as M;
}

/**
 * Sets fields of an entity state, like `patchState`, at a cost that does not follow its size.
 *
 * @example ctx.setState(patchEntityState({ filter: 'open' }));
 */
export function patchEntityState<M extends Model<unknown>>(
  fields: NoInfer<Partial<M>>,
): (model: Readonly<M>) => M {
  return (model) => {
    if ('entities' in fields || 'ids' in fields) return { ...model, ...fields };
    const keys = Object.keys(fields) as (keyof M)[];
    return keys.every((key) => Object.is(model[key], fields[key]))
      ? model
      : withTable(model, tableOf(model), fields);
  };
}
