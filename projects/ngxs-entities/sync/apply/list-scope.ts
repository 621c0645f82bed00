import { Fields } from 'ngxs-entities/internals';
import { Call, SyncParams } from '../transport/backend';

/** Whether a row belongs in a list. `params` are those that it was created with, if any. */
export type Belongs<T> = (entity: T, params: SyncParams | undefined) => boolean;

/**
 * A row that is newer than a `FetchAll` outlives it, unless it is plainly of another list: it has
 * another value for a parameter of the URL, or for a field that the query filters by.
 */
export function scopeOf<T>({ params = {}, query = {} }: Call, fetched: readonly T[]): Belongs<T> {
  const matches = (value: unknown, wanted: unknown): boolean =>
    value == null || wanted == null || [wanted].flat().some((one) => `${one}` === `${value}`);
  // A name in the query may mean something else than the field, as `order` may.
  const filters = Object.entries(query).filter(([name, wanted]) =>
    fetched.every((entity) => matches((entity as Fields)[name] ?? {}, wanted)),
  );
  return (entity, own) =>
    Object.entries(params).every(([name, wanted]) =>
      matches(own?.[name] ?? (entity as Fields)[name], wanted),
    ) && filters.every(([name, wanted]) => matches((entity as Fields)[name], wanted));
}
