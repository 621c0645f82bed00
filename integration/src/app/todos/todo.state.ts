import { Injectable } from '@angular/core';
import { State } from '@ngxs/store';
import { defaultEntityState, EntityState, EntityStateModel, IdStrategy } from 'ngxs-entities';

export interface Todo {
  id: string;
  title: string;
  notes: string;
  done: boolean;
}

@State<EntityStateModel<Todo>>({ name: 'todos', defaults: defaultEntityState() })
@Injectable()
export class TodoState extends EntityState<Todo, string, 'id'> {
  constructor() {
    super(TodoState, 'id', IdStrategy.UUIDGenerator);
  }
}
