import { EntityId } from '../table/table';

export interface Dictionary<T> {
  [key: string]: T;
}

/** What an entity state holds. Extend it to add fields of your own. */
export interface EntityStateModel<T, Id extends EntityId = string> {
  /** The entities by id. It is built on first read, in O(n); selectors do without it. */
  entities: Dictionary<T>;
  /** The ids in collection order. It is built on first read, in O(n). */
  ids: Id[];
  loading: boolean;
  error: Error | undefined;
  /** The id of the active entity, which may not have loaded yet. */
  active: Id | undefined;
  pageSize: number;
  pageIndex: number;
  /** When an entity was last written, in milliseconds since 1970. */
  lastUpdated: number;
  /** The selected ids, once there has been a selection. */
  entitySelection?: Id[];
}

/** A model with ids of either kind. */
export type Model<T> = EntityStateModel<T, EntityId>;

/** An empty model, for the `defaults` of `@State`. */
export function defaultEntityState<T, Id extends EntityId = string>(
  defaults: Partial<EntityStateModel<T, Id>> = {},
): EntityStateModel<T, Id> {
  return {
    entities: {},
    ids: [],
    loading: false,
    error: undefined,
    active: undefined,
    pageSize: 10,
    pageIndex: 0,
    lastUpdated: Date.now(),
    ...defaults,
  };
}
