import { Sample } from '../shell/code-sample';

export const samples: Sample[] = [
  {
    file: 'todos/todo.state.ts',
    code: `
@State<EntityStateModel<Todo>>({ name: 'todos', defaults: … })
@Injectable()
export class TodoState extends EntityState<Todo, string, 'id'> {
  constructor() {
    super(TodoState, 'id', IdStrategy.UUIDGenerator);
  }
}`,
  },
  {
    file: 'todos/todos.routes.ts',
    code: `
provideStates(
  [TodoState],
  withEntityHistory(TodoState),
  // The address holds the active id.
  withEntityPersistence(TodoState, { omit: ['active'] }),
)`,
  },
  {
    file: 'todos/todo-list.ts',
    code: `
@Select(TodoState.paginatedEntities) … page$!: Observable<Todo[]>;
…
this.store.dispatch(new Update(TodoState, id, { done }));
…
this.store.dispatch(new Remove(TodoState, id));
…
this.store.dispatch(new GoToPage(TodoState, { page: … }));`,
  },
  {
    file: 'todos/undo-redo.ts',
    code: `
readonly canUndo = select(historySelectors(TodoState).canUndo);
…
this.store.dispatch(new Undo(TodoState));
…
this.store.dispatch(new Redo(TodoState));`,
  },
];
