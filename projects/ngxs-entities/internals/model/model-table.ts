import { EntityId, Table } from '../table/table';
import { TableDraft } from '../table/table-draft';
import { cached, oneFor } from './cache';
import { Dictionary, Model } from './entity-state-model';
import { Fields, isObject, setField } from './plain-object';

// A model that we made leads to its table through a hidden function: freezing a function does not
// reach what it closes over, and copying, cloning and serialising all pass over the symbol.
const TABLE = Symbol();
type Backed<T> = { [TABLE]: (holder?: object) => Table<T> | undefined };

const dictionaries = new WeakMap<object, Dictionary<unknown>>();
/** By a table's index, which outlasts changes of entities, or by a draft, which changes its own. */
const idLists = new WeakMap<object, EntityId[]>();
/** By `entities`, then by `ids`: a spread of a model keeps both, and so finds the same table. */
const tablesOf = /* @__PURE__ */ oneFor(() => new WeakMap<object, Table<unknown>>());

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
  const key = table instanceof TableDraft ? table : table.index;
  return cached(idLists, key, () => table.map((row) => row.id));
}

export function dictionaryOf<T>(table: Table<T>): Dictionary<T> {
  return cached(dictionaries, table, () => {
    const entities = {};
    for (const { id, entity } of table.rows()) setField(entities, id, entity);
    tablesOf(entities).set(idsOf(table), table);
    return entities;
  }) as Dictionary<T>;
}

/** Keeps the getters of a model over a draft up to date, without building them anew for each row. */
export function noteRow<T>(draft: TableDraft<T>, id: EntityId, entity: T): void {
  const entities = dictionaries.get(draft);
  const ids = idLists.get(draft);
  if (entities) setField(entities, id, entity);
  if (ids && ids.length < draft.size) ids.push(id);
}

/** The table behind a model. A plain model is adopted once, in O(n). */
export function tableOf<T>(model: Model<T> | undefined): Table<T> {
  const table = (model as Partial<Backed<T>> | undefined)?.[TABLE]?.(model);
  if (table) return table;

  const entities = isObject(model?.entities) ? model.entities : NO_ENTITIES;
  const ids = Array.isArray(model?.ids) ? model.ids : NO_IDS;
  return cached(tablesOf(entities), ids, () => adopt(entities, ids)) as Table<T>;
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
  return table;
}

/** A copy of a model with another table and some other fields. It builds neither getter. */
export function withTable<T, M extends Model<T>>(
  model: M,
  table: Table<T>,
  fields?: Partial<Model<T>>,
): M {
  const next: Fields = {};
  Object.defineProperty(next, 'entities', ENTITIES);
  Object.defineProperty(next, 'ids', IDS);
  // A tool that copies hidden properties too, as Immer can, may then change `entities` in its copy.
  Object.defineProperty(next, TABLE, {
    value: (holder = next) => (holder === next ? table : undefined),
  });
  for (const key in model) if (key !== 'entities' && key !== 'ids') setField(next, key, model[key]);
  return Object.assign(next, fields) as M;
}

/** `patchEntityState` for fields other than `entities` and `ids`. */
export function patchFields<M extends Model<unknown>>(
  fields: NoInfer<Partial<M>>,
): (model: Readonly<M>) => M {
  return (model) =>
    (Object.keys(fields) as (keyof M)[]).every((key) => Object.is(model[key], fields[key]))
      ? model
      : withTable(model, tableOf(model), fields);
}

/**
 * Sets fields of an entity state, like `patchState`, at a cost that does not follow its size.
 *
 * @example ctx.setState(patchEntityState({ filter: 'open' }));
 */
export function patchEntityState<M extends Model<unknown>>(
  fields: NoInfer<Partial<M>>,
): (model: Readonly<M>) => M {
  if ('entities' in fields || 'ids' in fields) return (model) => ({ ...model, ...fields });
  return patchFields(fields);
}
