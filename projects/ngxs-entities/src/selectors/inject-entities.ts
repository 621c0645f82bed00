import { assertInInjectionContext, inject, Signal, untracked } from '@angular/core';
import { Store } from '@ngxs/store';
import {
  Batch,
  EntityAction,
  EntityId,
  EntitySelector,
  EntityStateClass,
  GoToPagePayload,
  NewEntity,
  StateSelector,
  Updater,
} from 'ngxs-entities/internals';
import { Observable } from 'rxjs';
import { ClearActive, RemoveActive, SetActive, UpdateActive } from '../actions/active';
import { Add, CreateOrReplace, OneOrMany, SetAll, Upsert } from '../actions/adding';
import { GoToPage, SetPageSize } from '../actions/paging';
import { Remove, RemoveAll, Reset } from '../actions/removing';
import { ClearSelected, SetSelected, ToggleSelected } from '../actions/selecting';
import { SetError, SetLoading } from '../actions/status';
import { Move, Update, UpdateAll } from '../actions/updating';
import { entitySelectors, EntitySelectors } from './entity-selectors';
import { injectSelectorSignal, MaybeSignal, valueOf } from './selector-signal';

type Lookup = 'nthEntity' | 'byId' | 'byIds' | 'has' | 'field' | 'range';

type SignalsOf<Selectors> = {
  readonly [Name in keyof Selectors]: Selectors[Name] extends StateSelector<infer R>
    ? Signal<R>
    : never;
};

/** An entity state's selectors as signals, and a method that dispatches each of its actions. */
export interface EntityFacade<
  T,
  Id extends EntityId = string,
  Generated extends PropertyKey = never,
> extends SignalsOf<Omit<EntitySelectors<T, Id>, Lookup>> {
  nthEntity(index: MaybeSignal<number>): Signal<T | undefined>;
  byId(id: MaybeSignal<Id | null | undefined>): Signal<T | undefined>;
  byIds(ids: MaybeSignal<readonly Id[]>): Signal<T[]>;
  has(id: MaybeSignal<Id | null | undefined>): Signal<boolean>;
  field<Key extends keyof T>(
    id: MaybeSignal<Id | null | undefined>,
    key: Key,
  ): Signal<T[Key] | undefined>;
  range(start: MaybeSignal<number>, count: MaybeSignal<number>): Signal<T[]>;

  add(
    entities: OneOrMany<NewEntity<T, Generated>>,
    options?: { prepend?: boolean },
  ): Observable<void>;
  createOrReplace(entities: OneOrMany<NewEntity<T, Generated>>): Observable<void>;
  upsert(partials: OneOrMany<Partial<T>>): Observable<void>;
  setAll(entities: readonly NewEntity<T, Generated>[]): Observable<void>;
  update(selector: EntitySelector<T, Id>, data: Updater<T>): Observable<void>;
  updateAll(data: Updater<T>): Observable<void>;
  move(id: Id, toIndex: number): Observable<void>;
  remove(selector: EntitySelector<T, Id>): Observable<void>;
  removeAll(): Observable<void>;
  reset(): Observable<void>;
  setActive(id: Id | null | undefined): Observable<void>;
  clearActive(): Observable<void>;
  updateActive(data: Updater<T>): Observable<void>;
  removeActive(): Observable<void>;
  setSelected(selector: EntitySelector<T, Id>): Observable<void>;
  toggleSelected(id: Id): Observable<void>;
  clearSelected(): Observable<void>;
  setLoading(loading: boolean): Observable<void>;
  setError(error: Error | undefined): Observable<void>;
  goToPage(page: GoToPagePayload): Observable<void>;
  setPageSize(size: number): Observable<void>;
  batch(actions: readonly EntityAction[]): Observable<void>;
}

/**
 * An entity state as signals and methods. A signal costs nothing until it is read.
 *
 * @example
 * readonly todos = injectEntities(TodoState);
 * // @for (todo of todos.paginatedEntities(); track todo.id) { <a (click)="todos.remove(todo.id)"> }
 */
export function injectEntities<T, Id extends EntityId, Generated extends PropertyKey>(
  state: EntityStateClass<T, Id, Generated>,
): EntityFacade<T, Id, Generated> {
  assertInInjectionContext(injectEntities);
  const store = inject(Store);
  const follow = injectSelectorSignal();
  const selectors = entitySelectors(state);
  // Handlers and subscribers run inside the dispatch, and an `effect` would track what they read.
  const send = (action: EntityAction): Observable<void> => untracked(() => store.dispatch(action));
  const signals = Object.fromEntries(
    Object.entries(selectors).map(([name, selector]) => [name, follow(() => selector)]),
  ) as SignalsOf<Omit<EntitySelectors<T, Id>, Lookup>>;

  return {
    ...signals,
    nthEntity: (index) => follow(() => selectors.nthEntity(valueOf(index))),
    byId: (id) => follow(() => selectors.byId(valueOf(id))),
    byIds: (ids) => follow(() => selectors.byIds(valueOf(ids))),
    has: (id) => follow(() => selectors.has(valueOf(id))),
    field: (id, key) => follow(() => selectors.field(valueOf(id), key)),
    range: (start, count) => follow(() => selectors.range(valueOf(start), valueOf(count))),

    add: (entities, options) => send(new Add(state, entities, options)),
    createOrReplace: (entities) => send(new CreateOrReplace(state, entities)),
    upsert: (partials) => send(new Upsert(state, partials)),
    setAll: (entities) => send(new SetAll(state, entities)),
    update: (selector, data) => send(new Update(state, selector, data)),
    updateAll: (data) => send(new UpdateAll(state, data)),
    move: (id, toIndex) => send(new Move(state, id, toIndex)),
    remove: (selector) => send(new Remove(state, selector)),
    removeAll: () => send(new RemoveAll(state)),
    reset: () => send(new Reset(state)),
    setActive: (id) => send(new SetActive(state, id)),
    clearActive: () => send(new ClearActive(state)),
    updateActive: (data) => send(new UpdateActive(state, data)),
    removeActive: () => send(new RemoveActive(state)),
    setSelected: (selector) => send(new SetSelected(state, selector)),
    toggleSelected: (id) => send(new ToggleSelected(state, id)),
    clearSelected: () => send(new ClearSelected(state)),
    setLoading: (loading) => send(new SetLoading(state, loading)),
    setError: (error) => send(new SetError(state, error)),
    goToPage: (page) => send(new GoToPage(state, page)),
    setPageSize: (size) => send(new SetPageSize(state, size)),
    batch: (actions) => send(new Batch(state, actions)),
  };
}
