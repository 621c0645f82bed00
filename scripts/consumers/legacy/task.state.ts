import { Injectable } from '@angular/core';
import {
  defaultEntityState,
  EntityState,
  EntityStateModel,
  IdStrategy,
} from '@ngxs-labs/entity-state';
import { State } from '@ngxs/store';

export interface Task {
  title: string;
  done: boolean;
}

@State<EntityStateModel<Task>>({ name: 'tasks', defaults: defaultEntityState() })
@Injectable()
export class TaskState extends EntityState<Task> {
  constructor() {
    super(TaskState, 'title', IdStrategy.EntityIdGenerator);
  }

  override onUpdate(current: Readonly<Task>, updated: Partial<Task>): Task {
    return { ...current, ...updated };
  }
}
