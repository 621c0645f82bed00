/* eslint-disable @typescript-eslint/no-explicit-any, @typescript-eslint/no-empty-object-type
   -- These are the signatures of @ngxs-labs/entity-state. */
import { Type } from '@angular/core';
import { StateContext } from '@ngxs/store';
import { EntitySetActiveAction, EntityUpdateActiveAction } from './actions/active';
import { EntityAddAction, EntityCreateOrReplaceAction } from './actions/adding';
import { EntityGoToPageAction, EntitySetPageSizeAction } from './actions/paging';
import { EntityRemoveAction } from './actions/removing';
import { EntitySetErrorAction, EntitySetLoadingAction } from './actions/status';
import { EntityUpdateAction } from './actions/updating';
import { selectRows } from './model/entity-selector';
import type { EntityStateClass, TYPES } from './model/entity-state-class';
import { Dictionary, EntityStateModel } from './model/entity-state-model';
import { asEntityError, InvalidEntitySelectorError } from './model/errors';
import { checkId, IdKey, readId } from './model/id-key';
import { IdStrategy } from './model/id-strategy';
import { patchEntityState, tableOf } from './model/model-table';
import { goToPage, setPageSize } from './model/paging';
import { putRows } from './model/put-rows';
import { removeAllRows, removeRows } from './model/remove-rows';
import { updateActiveRow, updateRows } from './model/update-rows';
import { EntityStateOptions } from './model/write-rules';
import { isState, pathOf } from './ngxs-internals';
import { StateSelector } from './selectors/model-selector';
import { staticSelectors, StaticSelectors } from './selectors/static-selectors';
import { declaredDefaults } from './state/declared-defaults';
import { registerState } from './state/register-state';
import { setupOf } from './model/state-setup';
import { EntityId } from './table/table';

type Context<T, Id extends EntityId> = StateContext<EntityStateModel<T, Id>>;

function selectorsOf(state: unknown): StaticSelectors<unknown, EntityId> {
  return staticSelectors(state as EntityStateClass);
}

/**
 * The base of an NGXS state that holds a collection. `Generated` names the id field that `Add` may
 * leave out. Override `onUpdate` or a handler to change what an action does.
 *
 * @example
 * ```ts
 * @State<EntityStateModel<Todo>>({ name: 'todos', defaults: defaultEntityState() })
 * @Injectable()
 * export class TodoState extends EntityState<Todo, string, 'id'> {
 *   constructor() {
 *     super(TodoState, 'id', IdStrategy.UUIDGenerator);
 *   }
 * }
 * ```
 */
export abstract class EntityState<
  T extends {},
  Id extends EntityId = string,
  Generated extends keyof T = never,
> {
  declare readonly [TYPES]: { entity: T; id: Id; generated: Generated };
  protected readonly idGenerator: IdStrategy.IdGenerator<T, Id>;

  protected constructor(
    storeClass: EntityStateClass<T, Id>,
    idKey: IdKey<T>,
    idStrategy: Type<IdStrategy.IdGenerator<T, Id>>,
    options?: EntityStateOptions<T>,
  ) {
    // A state that extends another state inherits a constructor that names the parent.
    const own = this.constructor as EntityStateClass;
    const stateClass = isState(own) ? own : storeClass;
    this.idGenerator = new idStrategy(idKey);
    registerState<T>(this, EntityState.prototype, this.idGenerator, {
      ...options,
      stateClass,
      get state() {
        return pathOf(stateClass);
      },
      idKey,
      idOf: (entity) => this.idOf(entity),
      merge: (current, patch) => this.onUpdate(current, patch),
      presentOrNewId: (entity, model: EntityStateModel<T, Id>) =>
        this.idGenerator.getPresentIdOrGenerate(entity, model),
    });
  }

  /** The active id. */
  static get activeId(): StateSelector<string> {
    return selectorsOf(this).activeId as StateSelector<string>;
  }

  /** The active entity. */
  static get active(): StateSelector<any> {
    return selectorsOf(this).active;
  }

  /** The ids as strings, in collection order. */
  static get keys(): StateSelector<string[]> {
    return selectorsOf(this).keys;
  }

  /** Every entity, in collection order. `entitySelectors` gives these selectors typed. */
  static get entities(): StateSelector<any[]> {
    return selectorsOf(this).entities;
  }

  /** The entities of the page on show. */
  static get paginatedEntities(): StateSelector<any[]> {
    return selectorsOf(this).paginatedEntities;
  }

  /** The entities by id. Each change costs O(n). */
  static get entitiesMap(): StateSelector<Dictionary<any>> {
    return selectorsOf(this).entitiesMap;
  }

  /** The number of entities. */
  static get size(): StateSelector<number> {
    return selectorsOf(this).size;
  }

  /** What `SetError` set. */
  static get error(): StateSelector<Error | undefined> {
    return selectorsOf(this).error;
  }

  /** What `SetLoading` set. */
  static get loading(): StateSelector<boolean> {
    return selectorsOf(this).loading;
  }

  /** The last entity in collection order. */
  static get latest(): StateSelector<any> {
    return selectorsOf(this).latest;
  }

  /** The last id in collection order. */
  static get latestId(): StateSelector<string | undefined> {
    return selectorsOf(this).latestId as StateSelector<string | undefined>;
  }

  /** When an entity was last written. */
  static get lastUpdated(): StateSelector<Date> {
    return selectorsOf(this).lastUpdated;
  }

  /** Milliseconds since `lastUpdated`, read from the clock anew on each access. */
  static get age(): StateSelector<number> {
    return selectorsOf(this).age;
  }

  /** The entity at a position, from 0. */
  static nthEntity(index: number): StateSelector<any> {
    return selectorsOf(this).nthEntity(index);
  }

  /** Merges a patch into an entity, for every kind of update. It must not change `current`. */
  onUpdate(current: Readonly<T>, updated: Partial<T>): T {
    return { ...current, ...updated };
  }

  add({ setState }: Context<T, Id>, { payload, prepend }: EntityAddAction<T>): void {
    const idFor = (entity: Partial<T>, model: EntityStateModel<T, Id>): Id =>
      this.idGenerator.generateId(entity, model);
    setState((model) =>
      putRows(model, { entities: payload, idFor, ifTaken: 'fail', prepend }, setupOf<T>(this)),
    );
  }

  createOrReplace({ setState }: Context<T, Id>, { payload }: EntityCreateOrReplaceAction<T>): void {
    const setup = setupOf<T>(this);
    setState((model) =>
      putRows(model, { entities: payload, idFor: setup.presentOrNewId, ifTaken: 'replace' }, setup),
    );
  }

  update({ setState }: Context<T, Id>, { payload }: EntityUpdateAction<T, Id>): void {
    const setup = setupOf<T>(this);
    const { selector, data } = payload;
    if (selector == null) throw asEntityError(new InvalidEntitySelectorError(payload), setup.state);
    setState((model) =>
      updateRows(model, selectRows(tableOf<T>(model), selector, setup.state), data, setup),
    );
  }

  updateAll({ setState }: Context<T, Id>, { payload }: EntityUpdateAction<T, Id>): void {
    setState((model) =>
      updateRows(model, tableOf<T>(model).rows(), payload.data, setupOf<T>(this)),
    );
  }

  updateActive({ setState }: Context<T, Id>, { payload }: EntityUpdateActiveAction<T>): void {
    setState((model) => updateActiveRow(model, payload, setupOf<T>(this)));
  }

  removeActive({ setState }: Context<T, Id>): void {
    setState((model) => removeRows(model, model.active ?? [], setupOf(this).state));
  }

  remove({ setState }: Context<T, Id>, { payload }: EntityRemoveAction<T, Id>): void {
    const { state } = setupOf(this);
    if (payload === null) throw asEntityError(new InvalidEntitySelectorError(payload), state);
    setState((model) => removeRows<T, EntityStateModel<T, Id>>(model, payload, state));
  }

  removeAll({ setState }: Context<T, Id>): void {
    setState((model) => removeAllRows(model));
  }

  reset({ setState }: Context<T, Id>): void {
    setState((model) => declaredDefaults(setupOf(this).stateClass, model));
  }

  setLoading({ setState }: Context<T, Id>, { payload }: EntitySetLoadingAction): void {
    setState(patchEntityState({ loading: payload }));
  }

  setActive({ setState }: Context<T, Id>, { payload }: EntitySetActiveAction<Id>): void {
    checkId(payload, setupOf(this).state);
    setState(patchEntityState({ active: payload }));
  }

  clearActive({ setState }: Context<T, Id>): void {
    setState(patchEntityState({ active: undefined }));
  }

  setError({ setState }: Context<T, Id>, { payload }: EntitySetErrorAction): void {
    setState(patchEntityState({ error: payload }));
  }

  goToPage({ setState }: Context<T, Id>, { payload }: EntityGoToPageAction): void {
    setState((model) => goToPage(model, payload, setupOf(this).state));
  }

  setPageSize({ setState }: Context<T, Id>, { payload }: EntitySetPageSizeAction): void {
    setState((model) => setPageSize(model, payload, setupOf(this).state));
  }

  /** The id that an entity has. */
  protected idOf(data: Partial<T>): Id | undefined {
    return readId(data, setupOf<T>(this).idKey) as Id | undefined;
  }
}
