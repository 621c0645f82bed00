import { Component } from '@angular/core';
import {
  Add,
  EntityActionType,
  GoToPage,
  ofEntityActionSuccessful,
  RemoveActive,
  SetActive,
  SetPageSize,
  Update,
} from '@ngxs-labs/entity-state';
import { Actions, Select, Store } from '@ngxs/store';
import { Observable, scan } from 'rxjs';
import { Task, TaskState } from './task.state';

@Component({
  selector: 'app-root',
  standalone: false,
  template: `
    <button (click)="fill()">Fill</button>
    <button (click)="finish()">Finish</button>
    <button (click)="nextPage()">Next</button>
    <button (click)="removeActive()">Remove</button>
    <ul>
      <li *ngFor="let task of page$ | async">{{ task.title }}: {{ task.done }}</li>
    </ul>
    <p>{{ size$ | async }} tasks, {{ updates$ | async }} update, {{ (active$ | async)?.title }}</p>
  `,
})
export class Tasks {
  @Select(TaskState.paginatedEntities) page$!: Observable<Task[]>;
  @Select(TaskState.active) active$!: Observable<Task>;
  @Select(TaskState.size) size$!: Observable<number>;
  updates$: Observable<number>;

  constructor(
    private store: Store,
    actions: Actions,
  ) {
    this.updates$ = actions.pipe(
      ofEntityActionSuccessful(TaskState, EntityActionType.Update),
      scan((count) => count + 1, 0),
    );
  }

  fill(): void {
    const tasks = ['a', 'b', 'c', 'd'].map((title) => ({ title, done: false }));
    this.store.dispatch([
      new Add(TaskState, tasks),
      new SetPageSize(TaskState, 2),
      new SetActive(TaskState, 'c'),
    ]);
  }

  finish(): void {
    this.store.dispatch(new Update(TaskState, (task) => task.title === 'b', { done: true }));
  }

  nextPage(): void {
    this.store.dispatch(new GoToPage(TaskState, { next: true }));
  }

  removeActive(): void {
    this.store.dispatch(new RemoveActive(TaskState));
  }
}
