import { EntityId, EntityStateClass, NewEntity } from 'ngxs-entities';
import { FeatureAction } from 'ngxs-entities/internals';
import { SyncParams, SyncQuery } from './transport/backend';

const FEATURE = 'withEntitySync';

export type Addressed = {
  /** Fills each `{name}` of the URL. A name that is not here is read from the entity. */
  readonly params?: SyncParams;
};

export type Queried = Addressed & {
  /** Replaces the state's `url` for this read alone. */
  readonly url?: string;
  readonly query?: SyncQuery;
};

export type Paged = Queried & {
  /** The page, from 0. */
  readonly index: number;
  readonly size: number;
};

/** Replaces the collection with the server's. It cancels a `FetchAll` or `FetchPage` under way. */
export class FetchAll extends FeatureAction<Queried> {
  constructor(target: EntityStateClass, options?: Queried) {
    super(target, 'fetchAll', { ...options }, FEATURE);
  }
}

/** Adds or refreshes one entity. */
export class FetchOne<Id extends EntityId = string> extends FeatureAction<Addressed & { id: Id }> {
  constructor(target: EntityStateClass<unknown, Id>, id: NoInfer<Id>, options?: Addressed) {
    super(target, 'fetchOne', { ...options, id }, FEATURE);
  }
}

/** Adds or refreshes the entities of one page. It cancels a `FetchAll` or `FetchPage` under way. */
export class FetchPage extends FeatureAction<Paged> {
  constructor(target: EntityStateClass, page: Paged) {
    super(target, 'fetchPage', { ...page }, FEATURE);
  }
}

/**
 * Creates an entity on the server. One without an id is shown under a temporary id until the reply.
 *
 * @example store.dispatch(new Create(TodoState, { title: 'Milk', done: false }));
 */
export class Create<T, Generated extends PropertyKey = never> extends FeatureAction<
  Addressed & { entity: Partial<T> }
> {
  constructor(
    target: EntityStateClass<T, EntityId, Generated>,
    entity: NoInfer<NewEntity<T, Generated | ('id' & keyof T)>>,
    options?: Addressed,
  ) {
    super(target, 'create', { ...options, entity: entity as Partial<T> }, FEATURE);
  }
}

/** Sends changes to one entity. If the server refuses them, they alone are taken back. */
export class Save<T, Id extends EntityId = string> extends FeatureAction<
  Addressed & { id: Id; changes: Partial<T> }
> {
  constructor(
    target: EntityStateClass<T, Id>,
    id: NoInfer<Id>,
    changes: NoInfer<Partial<T>>,
    options?: Addressed,
  ) {
    super(target, 'save', { ...options, id, changes }, FEATURE);
  }
}

/** Deletes an entity on the server. If that fails, the row returns to its place. */
export class Destroy<Id extends EntityId = string> extends FeatureAction<Addressed & { id: Id }> {
  constructor(target: EntityStateClass<unknown, Id>, id: NoInfer<Id>, options?: Addressed) {
    super(target, 'destroy', { ...options, id }, FEATURE);
  }
}

/**
 * Makes a state's lists stale. The open ones are fetched again, once for a burst.
 *
 * @example withTopicActions({ 'order.#': () => new Invalidate(OrderState) })
 */
export class Invalidate extends FeatureAction<undefined> {
  constructor(target: EntityStateClass) {
    super(target, 'invalidate', undefined, FEATURE);
  }
}
