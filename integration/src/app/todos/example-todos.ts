import { HttpClient } from '@angular/common/http';
import { inject, Injectable } from '@angular/core';
import { Store } from '@ngxs/store';
import { CreateOrReplace, SetError, SetLoading } from 'ngxs-entities';
import { catchError, map, of } from 'rxjs';
import { Todo, TodoState } from './todo.state';

/** Loads a list to play with, and sets `loading` and `error` by hand on the way. */
@Injectable({ providedIn: 'root' })
export class ExampleTodos {
  private readonly http = inject(HttpClient);
  private readonly store = inject(Store);

  load(): void {
    this.store.dispatch(new SetLoading(TodoState, true));
    this.http
      .get<Todo[]>('data/todos.json')
      .pipe(
        map((todos) => [new CreateOrReplace(TodoState, todos), new SetError(TodoState, undefined)]),
        catchError(() =>
          of([new SetError(TodoState, new Error('The examples could not be loaded.'))]),
        ),
      )
      .subscribe((actions) => this.store.dispatch([...actions, new SetLoading(TodoState, false)]));
  }
}
