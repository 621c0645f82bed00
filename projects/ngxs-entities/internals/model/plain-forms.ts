// The dictionary and the id list that a model shows. Each is built on first read, in O(n).
import { EntityId, Table } from '../table/table';
import { TableDraft } from '../table/table-draft';
import { cached, oneFor } from './cache';
import { Contents } from './contents';
import { Dictionary } from './entity-state-model';
import { setField } from './plain-object';

/** What is known of an `entities` and an `ids` that were seen together. */
export interface Pair {
  /** Whether they came from outside the state, so that a disagreement between them is a fault. */
  readonly repair: boolean;
  contents?: Contents<unknown>;
}

/** By `entities`, then by `ids`: a spread of a model keeps both, and so finds the same contents. */
export const pairsOf = /* @__PURE__ */ oneFor(() => new WeakMap<object, Pair>());

const dictionaries = new WeakMap<object, Dictionary<unknown>>();
const idLists = new WeakMap<object, EntityId[]>();
/** The keys of the contents whose entities are frozen, and whose plain forms must be too. */
const frozen = new WeakSet<object>();

/** A table's index outlasts changes of entities. A draft changes its own index in place. */
function idListKey({ table, awaited, key }: Contents<unknown>): object {
  if (awaited.size) return key;
  return table instanceof TableDraft ? table : table.index;
}

function plainForm<V extends object>(
  forms: WeakMap<object, V>,
  key: object,
  contents: Contents<unknown>,
  build: () => V,
): V {
  // `noteRow` cannot keep these up to date.
  if (contents.table instanceof TableDraft && !contents.matched) return build();
  const form = cached(forms, key, build);
  return isFrozen(contents) ? Object.freeze(form) : form;
}

export function idListOf(contents: Contents<unknown>): EntityId[] {
  return plainForm(idLists, idListKey(contents), contents, () =>
    contents.slice().map((row) => row.id),
  );
}

export function dictionaryOf<T>(contents: Contents<T>): Dictionary<T> {
  return plainForm(dictionaries, contents.key, contents, () => {
    const entities = {};
    for (const { id, entity } of contents.rows()) setField(entities, id, entity);
    pairsOf(entities).set(idListOf(contents), { repair: false, contents });
    return entities;
  }) as Dictionary<T>;
}

/** The ids of a table, in order. */
export function idsOf(table: Table<unknown>): EntityId[] {
  return idListOf(new Contents(table));
}

export function hasDictionary(contents: Contents<unknown>): boolean {
  return dictionaries.has(contents.key);
}

/** Has contents show the very objects that they were read from, where those say the same. */
export function keepForms<T>(
  contents: Contents<T>,
  entities: Dictionary<T> | undefined,
  ids: EntityId[] | undefined,
): void {
  if (entities) dictionaries.set(contents.key, entities);
  if (ids) idLists.set(idListKey(contents), ids);
}

/** Keeps the forms of a draft up to date, without building them anew for each row. */
export function noteRow<T>(draft: TableDraft<T>, id: EntityId, entity: T): void {
  const entities = dictionaries.get(draft);
  const ids = idLists.get(draft);
  if (entities) setField(entities, id, entity);
  if (ids && ids.length < draft.size) ids.push(id);
}

export function isFrozen(contents: Contents<unknown>): boolean {
  return frozen.has(contents.key);
}

/** Freezes the forms that have been built, and those that will be. */
export function freezeForms(contents: Contents<unknown>): void {
  frozen.add(contents.key);
  Object.freeze(dictionaries.get(contents.key));
  Object.freeze(idLists.get(idListKey(contents)));
}
