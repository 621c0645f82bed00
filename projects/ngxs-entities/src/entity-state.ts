/* eslint-disable @typescript-eslint/no-explicit-any, @typescript-eslint/no-empty-object-type
   -- These are the signatures of @ngxs-labs/entity-state. */
import { Type } from '@angular/core';
import { StateContext } from '@ngxs/store';
import {
  asEntityError,
  checkId,
  contentsOf,
  Dictionary,
  EntityId,
  type EntityStateClass,
  EntityStateModel,
  EntityStateOptions,
  goToPage,
  IdKey,
  inDevelopmentMode,
  InvalidEntitySelectorError,
  isState,
  ModelEdit,
  patchFields,
  pathOf,
  putRows,
  readId,
  removeAllRows,
  removeRows,
  resetModel,
  setPageSize,
  setupOf,
  StateSelector,
  StateSetup,
  type TYPES,
  updateActiveRow,
  updateRows,
  updateSelected,
} from 'ngxs-entities/internals';
import { EntitySetActiveAction, EntityUpdateActiveAction } from './actions/active';
import { EntityAddAction, EntityCreateOrReplaceAction } from './actions/adding';
import { EntityGoToPageAction, EntitySetPageSizeAction } from './actions/paging';
import { EntityRemoveAction } from './actions/removing';
import { EntitySetErrorAction, EntitySetLoadingAction } from './actions/status';
import { EntityUpdateAction } from './actions/updating';
import { IdStrategy } from './state/id-strategy';
import { staticSelectors } from './selectors/static-selectors';
import { checkSetup, registerState } from './state/register-state';

type Context<T, Id extends EntityId> = StateContext<EntityStateModel<T, Id>>;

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
    const setup: StateSetup<T> = {
      ...options,
      stateClass,
      developmentMode: inDevelopmentMode(),
      get state() {
        return pathOf(stateClass);
      },
      idKey,
      idOf: (entity) => this.idOf(entity),
      merge: (current, patch) => this.onUpdate(current, patch),
      mergesShallowly: () => this.onUpdate === EntityState.prototype.onUpdate,
      idFor: (entity, model: EntityStateModel<T, Id>) =>
        this.idGenerator.getPresentIdOrGenerate(entity, model),
    };
    checkSetup(setup, this.idGenerator);
    registerState(this, EntityState.prototype, setup);
  }

  /** The active id. */
  static get activeId(): StateSelector<string> {
    return staticSelectors(this).activeId as StateSelector<string>;
  }

  /** The active entity. */
  static get active(): StateSelector<any> {
    return staticSelectors(this).active;
  }

  /** The ids as strings, in collection order. */
  static get keys(): StateSelector<string[]> {
    return staticSelectors(this).keys;
  }

  /** Every entity, in collection order. `entitySelectors` gives these selectors typed. */
  static get entities(): StateSelector<any[]> {
    return staticSelectors(this).entities;
  }

  /** The entities of the current page. */
  static get paginatedEntities(): StateSelector<any[]> {
    return staticSelectors(this).paginatedEntities;
  }

  /** The entities by id. Each change costs O(n). */
  static get entitiesMap(): StateSelector<Dictionary<any>> {
    return staticSelectors(this).entitiesMap;
  }

  /** The number of entities. */
  static get size(): StateSelector<number> {
    return staticSelectors(this).size;
  }

  /** What `SetError` set. */
  static get error(): StateSelector<Error | undefined> {
    return staticSelectors(this).error;
  }

  /** What `SetLoading` set. */
  static get loading(): StateSelector<boolean> {
    return staticSelectors(this).loading;
  }

  /** The last entity in collection order. */
  static get latest(): StateSelector<any> {
    return staticSelectors(this).latest;
  }

  /** The last id in collection order. */
  static get latestId(): StateSelector<string | undefined> {
    return staticSelectors(this).latestId as StateSelector<string | undefined>;
  }

  /** When an entity was last written. */
  static get lastUpdated(): StateSelector<Date> {
    return staticSelectors(this).lastUpdated;
  }

  /** Milliseconds since `lastUpdated`, read from the clock anew on each access. */
  static get age(): StateSelector<number> {
    return staticSelectors(this).age;
  }

  /** The entity at a position, from 0. */
  static nthEntity(index: number): StateSelector<any> {
    return staticSelectors(this).nthEntity(index);
  }

  /** Merges a patch into an entity, for every kind of update. It must not change `current`. */
  onUpdate(current: Readonly<T>, updated: Partial<T>): T {
    return { ...current, ...updated };
  }

  add({ setState }: Context<T, Id>, { payload, prepend }: EntityAddAction<T>): void {
    const idFor = (entity: Partial<T>, model: EntityStateModel<T, Id>): Id =>
      this.idGenerator.generateId(entity, model);
    setState((model) =>
      putRows(
        new ModelEdit<T, EntityStateModel<T, Id>>(model),
        { entities: payload, idFor, prepend },
        setupOf<T>(this),
      ),
    );
  }

  createOrReplace({ setState }: Context<T, Id>, { payload }: EntityCreateOrReplaceAction<T>): void {
    setState((model) =>
      putRows(
        new ModelEdit<T, EntityStateModel<T, Id>>(model),
        { entities: payload, ifTaken: 'replace' },
        setupOf<T>(this),
      ),
    );
  }

  update({ setState }: Context<T, Id>, { payload }: EntityUpdateAction<T, Id>): void {
    const setup = setupOf<T>(this);
    const { selector, data } = payload;
    if (selector == null) throw asEntityError(new InvalidEntitySelectorError(payload), setup.state);
    setState((model) => updateSelected(model, selector, data, setup));
  }

  updateAll({ setState }: Context<T, Id>, { payload }: EntityUpdateAction<T, Id>): void {
    setState((model) =>
      updateRows(model, contentsOf<T>(model).rows(), payload.data, setupOf<T>(this)),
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
    setState(removeAllRows);
  }

  reset({ setState }: Context<T, Id>): void {
    setState((model) => resetModel(setupOf(this).stateClass, model));
  }

  setLoading({ setState }: Context<T, Id>, { payload }: EntitySetLoadingAction): void {
    setState(patchFields({ loading: payload }));
  }

  setActive({ setState }: Context<T, Id>, { payload }: EntitySetActiveAction<Id>): void {
    const active = payload == null ? undefined : (checkId(payload, setupOf(this).state) as Id);
    setState(patchFields({ active }));
  }

  clearActive({ setState }: Context<T, Id>): void {
    setState(patchFields({ active: undefined }));
  }

  setError({ setState }: Context<T, Id>, { payload }: EntitySetErrorAction): void {
    setState(patchFields({ error: payload }));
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
