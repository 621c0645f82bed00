// Code as it is written for @ngxs-labs/entity-state 0.1.0. `types.spec.ts` compiles it against both packages.
import { Type } from '@angular/core';
import { Action, Actions, State, StateContext, StateOperator, Store } from '@ngxs/store';
import { compose, patch } from '@ngxs/store/operators';
import { Observable } from 'rxjs';
import * as lib from 'ngxs-entities';

interface ToDo {
  title: string;
  done: boolean;
}
interface ToDoModel extends lib.EntityStateModel<ToDo> {
  filter: string;
  selectedIds: Set<number>;
}
type Context = StateContext<lib.EntityStateModel<ToDo>>;

class Slugs<T> extends lib.IdStrategy.IdGenerator<T> {
  constructor(idKey: keyof T) {
    super(idKey);
  }
  generateId(entity: Partial<T>, state: lib.EntityStateModel<any>): string {
    const id: string = this.getIdOf(entity) ?? this.mustGetIdOf(entity[this.idKey]);
    return this.isIdInState(id, state) ? `${id}-${state.ids.length}` : id;
  }
}

abstract class Base<T extends object> extends lib.EntityState<T> {
  protected constructor(
    private readonly self: Type<lib.EntityState<T>>,
    key: keyof T,
    strategy: Type<lib.IdStrategy.IdGenerator<T>> = Slugs,
  ) {
    super(self, key, strategy);
  }
  save(ctx: StateContext<lib.EntityStateModel<T>>, entity: T, changes: Partial<T>) {
    const id: string =
      this.idOf(entity) ?? this.idGenerator.getPresentIdOrGenerate(entity, ctx.getState());
    return ctx.dispatch([
      new lib.Add(this.self, entity),
      new lib.CreateOrReplace(this.self, [entity]),
      new lib.Update(this.self, id, changes),
    ]);
  }
}

@State<ToDoModel>({
  name: 'todo',
  defaults: { ...lib.defaultEntityState(), filter: '', selectedIds: new Set() },
})
class TodoState extends Base<ToDo> {
  static byId = 'a name of its own';
  static override get entities(): lib.StateSelector<ToDo[]> {
    return super.entities;
  }
  constructor() {
    super(TodoState, 'title', lib.IdStrategy.EntityIdGenerator);
  }
  override onUpdate(current: Readonly<ToDo>, updated: Partial<ToDo>): ToDo {
    return { ...current, ...updated };
  }
  protected override idOf(data: Partial<ToDo>): string | undefined {
    return data.title;
  }
  override add(ctx: Context, action: lib.EntityAddAction<ToDo>) {
    super.add(ctx, action);
  }
  @Action({ type: 'upsert' })
  upsert(ctx: Context) {
    const todo = { title: 'a', done: false };
    const replace: lib.EntityCreateOrReplaceAction<ToDo> = { payload: todo };
    const change: lib.EntityUpdate<ToDo> = { selector: 'a', data: todo };
    const update: lib.EntityUpdateAction<ToDo> = { payload: change };
    const onUpdate: lib.OnUpdate<ToDo> = this.onUpdate;
    const idProvider: lib.IdProvider<ToDo> = (_, state) => state.ids[0];
    this.createOrReplace(ctx, replace);
    this.update(ctx, update);
    this.updateAll(ctx, { payload: { data: todo } });
    this.updateActive(ctx, { payload: todo } satisfies lib.EntityUpdateActiveAction<ToDo>);
    this.remove(ctx, { payload: ['a'] } satisfies lib.EntityRemoveAction<ToDo>);
    this.setActive(ctx, { payload: 'a' } satisfies lib.EntitySetActiveAction);
    this.setError(ctx, { payload: new Error() } satisfies lib.EntitySetErrorAction);
    this.setLoading(ctx, { payload: true } satisfies lib.EntitySetLoadingAction);
    this.setPageSize(ctx, { payload: 1 } satisfies lib.EntitySetPageSizeAction);
    this.goToPage(ctx, { payload: { next: true, wrap: false } } satisfies lib.EntityGoToPageAction);
    [this.removeActive, this.removeAll, this.reset, this.clearActive].forEach((handler) =>
      handler.call(this, ctx),
    );

    const operators: StateOperator<lib.EntityStateModel<ToDo>>[] = [
      lib.addOrReplace(todo, 'title', idProvider),
      lib.update(change, 'title', onUpdate),
      lib.updateActive(todo, 'title', onUpdate),
      lib.removeAllEntities(),
      lib.alsoUpdateTimestamp(lib.removeEntities(['a'])),
      lib.clearActiveIfRemoved(['a']),
      lib.updateTimestamp(),
      patch({
        ids: lib.removeEntitiesFromArray(['a']),
        entities: lib.removeEntitiesFromDictionary<ToDo>(['a']),
      }),
    ];
    ctx.setState(compose(...operators));
    ctx.patchState({
      entities: lib.updateDictionary(ctx.getState().entities, todo, 'a', onUpdate),
    });
  }
}

export class Numbered extends lib.EntityState<{ id?: number }> {
  constructor() {
    super(Numbered, 'id', lib.IdStrategy.IncrementingIdGenerator);
  }
}

export function use(
  store: Store,
  actions: Actions,
  anyState: Type<lib.EntityState<any>>,
  frozen: lib.DeepReadonly<ToDo[]>,
) {
  const selector: lib.EntitySelector<ToDo> = (todo) => todo.done;
  const updater: lib.Updater<ToDo> = (todo) => ({ done: !todo.done });
  const page: lib.GoToPagePayload = { prev: true, wrap: true };
  const list: lib.DeepReadonlyArray<ToDo> = frozen;
  const item: lib.DeepReadonlyObject<ToDo> = list[0];
  const add: lib.Add<ToDo> = new lib.Add<ToDo>(TodoState, item);
  store.dispatch([
    add,
    new lib.Add(anyState, { anything: 1 }),
    new lib.Add<any>(TodoState, { title: 'only' }),
    new lib.Add(TodoState, JSON.parse('{}')),
    new lib.CreateOrReplace<ToDo>(TodoState, []),
    new lib.Update<ToDo>(TodoState, selector, updater),
    new lib.Update(
      TodoState,
      (todo) => todo.done,
      (todo) => ({ title: todo.title }),
    ),
    new lib.UpdateAll(TodoState, { done: true }),
    new lib.UpdateActive(TodoState, updater),
    new lib.Remove(TodoState, ['a']),
    new lib.SetActive(anyState, 'a'),
    new lib.SetError(TodoState, undefined),
    new lib.SetLoading(TodoState, true),
    new lib.GoToPage(TodoState, page),
    new lib.SetPageSize(TodoState, 5),
    ...[lib.RemoveAll, lib.RemoveActive, lib.ClearActive, lib.Reset].map(
      (Simple) => new Simple(TodoState),
    ),
  ]);

  const model: lib.EntityStateModel<ToDo> = {
    entities: {},
    ids: [],
    loading: false,
    error: undefined,
    active: undefined,
    pageSize: 1,
    pageIndex: 0,
    lastUpdated: 0,
  };
  const own: lib.StateSelector<number> = (state) => state.ids[0].length;
  const streams: Observable<lib.Payload<ToDo>>[] = [
    lib.ofEntityActionDispatched,
    lib.ofEntityActionSuccessful,
    lib.ofEntityActionErrored,
  ].map((filter) => actions.pipe(filter(TodoState, lib.EntityActionType.Add)));
  const values: [
    ToDo[],
    ToDo[],
    ToDo,
    ToDo,
    ToDo,
    Record<string, ToDo>,
    string,
    string | undefined,
    string[],
    number,
    number,
    boolean,
    Date,
    Error | undefined,
  ] = [
    TodoState.entities(model),
    TodoState.paginatedEntities(model),
    TodoState.active(model),
    TodoState.latest(model),
    TodoState.nthEntity(0)(model),
    TodoState.entitiesMap(model),
    store.selectSnapshot(TodoState.activeId),
    TodoState.latestId(model),
    TodoState.keys(model),
    TodoState.size(model),
    TodoState.age(model),
    TodoState.loading(model),
    TodoState.lastUpdated(model),
    TodoState.error(model),
  ];
  const errors: lib.EntityStateError[] = [
    new lib.EntityStateError('m'),
    new lib.NoActiveEntityError(),
    new lib.NoSuchEntityError('a'),
    new lib.InvalidIdError(undefined),
    new lib.InvalidIdOfError(),
    new lib.UpdateFailedError(new Error()),
    new lib.UnableToGenerateIdError('m'),
    new lib.InvalidEntitySelectorError(null),
  ];
  return [
    own,
    streams,
    values,
    errors,
    lib.ofEntityAction(anyState, lib.EntityActionType.Reset),
    lib.ofEntityActionCompleted(anyState, lib.EntityActionType.Reset),
  ];
}
