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
];
