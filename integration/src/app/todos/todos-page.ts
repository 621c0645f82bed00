import { AsyncPipe } from '@angular/common';
import {
  ChangeDetectionStrategy,
  Component,
  effect,
  inject,
  input,
  untracked,
} from '@angular/core';
import { MatButton } from '@angular/material/button';
import { MatFormField, MatInput, MatLabel } from '@angular/material/input';
import { MatProgressBar } from '@angular/material/progress-bar';
import { Select, select, Store } from '@ngxs/store';
import { Add, ClearActive, GoToPage, SetActive, SetError } from 'ngxs-entities';
import { Observable } from 'rxjs';
import { DemoPage } from '../shell/demo-page';
import { ErrorBanner } from '../shell/error-banner';
import { ActionChecklist } from './action-checklist';
import { samples } from './samples';
import { TodoDetails } from './todo-details';
import { TodoList } from './todo-list';
import { TodoToolbar } from './todo-toolbar';
import { TodoState } from './todo.state';

@Component({
  selector: 'app-todos-page',
  imports: [
    ActionChecklist,
    AsyncPipe,
    DemoPage,
    ErrorBanner,
    MatButton,
    MatFormField,
    MatInput,
    MatLabel,
    MatProgressBar,
    TodoDetails,
    TodoList,
    TodoToolbar,
  ],
  templateUrl: './todos-page.html',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class TodosPage {
  /** From the route. */
  readonly id = input<string>();

  @Select(TodoState.loading) protected loading$!: Observable<boolean>;
  @Select(TodoState.error) protected error$!: Observable<Error | undefined>;

  protected readonly samples = samples;
  private readonly store = inject(Store);

  constructor() {
    // The address decides what is active, also when an undo brings its to-do back.
    const activeId = select(TodoState.activeId);
    effect(() => {
      const id = this.id();
      if (id === activeId()) return;
      const action = id ? new SetActive(TodoState, id) : new ClearActive(TodoState);
      untracked(() => this.store.dispatch(action));
    });
  }

  protected add(field: HTMLInputElement): void {
    const title = field.value.trim();
    field.value = '';
    if (!title) return;
    this.store.dispatch([
      new Add(TodoState, { title, notes: '', done: false }, { prepend: true }),
      new GoToPage(TodoState, { first: true }),
    ]);
  }

  protected dismissError(): void {
    this.store.dispatch(new SetError(TodoState, undefined));
  }
}
