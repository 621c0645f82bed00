import { EntityId } from '../table/table';
import { TableDraft } from '../table/table-draft';
import { Contents } from './contents';
import { Dictionary } from './entity-state-model';
import { isId } from './id-key';
import { keepForms } from './plain-forms';

/**
 * Reads a plain dictionary and id list, in O(n). With `repair`, ids without an entity are dropped
 * and entities that `ids` does not list go to the end. Without it, `ids` alone decides the list.
 */
export function adopt<T>(entities: Dictionary<T>, ids: EntityId[], repair: boolean): Contents<T> {
  const holds = (id: EntityId): boolean => Object.hasOwn(entities, id) && entities[id] != null;
  const table = new TableDraft<T>();
  table.expect(ids.length);
  const awaited = new TableDraft<undefined>();
  let rank = 0;
  for (const id of ids) {
    if (holds(id)) {
      if (!table.has(id)) table.append(id, entities[id], rank++);
    } else if (!repair && isId(id) && !awaited.has(id)) awaited.append(id, undefined, rank++);
  }

  const unlisted = new TableDraft<T>();
  const keys = Object.keys(entities);
  if (table.size < keys.length) {
    for (const key of keys)
      if (holds(key) && !table.has(key)) (repair ? table : unlisted).append(key, entities[key]);
  }

  const contents = new Contents(table.seal(), unlisted.seal(), awaited.seal());
  keepForms(
    contents,
    table.size + unlisted.size === keys.length ? entities : undefined,
    rank === ids.length && rank === contents.places ? ids : undefined,
  );
  return contents;
}
