import { AsyncPipe } from '@angular/common';
import {
  afterRenderEffect,
  ChangeDetectionStrategy,
  Component,
  ElementRef,
  inject,
  input,
  output,
} from '@angular/core';
import { MatButton, MatIconButton } from '@angular/material/button';
import { MatIcon } from '@angular/material/icon';
import { MatFormField, MatInput, MatLabel } from '@angular/material/input';
import { Router } from '@angular/router';
import { Select, select, Store } from '@ngxs/store';
import { RemoveActive, UpdateActive } from 'ngxs-entities';
import { persistenceSelectors } from 'ngxs-entities/persistence';
import { Observable } from 'rxjs';
import { Todo, TodoState } from './todo.state';

/** Edits the active to-do. */
@Component({
  selector: 'app-todo-details',
  imports: [AsyncPipe, MatButton, MatFormField, MatIcon, MatIconButton, MatInput, MatLabel],
  templateUrl: './todo-details.html',
  styles: 'h2 { line-height: 36px }',
  host: {
    role: 'region',
    'aria-label': 'Active to-do',
    tabindex: '-1',
    '(keydown.escape)': 'close()',
  },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class TodoDetails {
  /** The id in the address, which may name no to-do. */
  readonly todoId = input<string>();
  /** Emits the id of the to-do that was closed, unless it was deleted. */
  readonly closed = output<string | undefined>();

  @Select(TodoState.active) protected active$!: Observable<Todo | undefined>;

  protected readonly storage = select(persistenceSelectors(TodoState).status);
  private readonly store = inject(Store);
  private readonly router = inject(Router);

  constructor() {
    // On a phone this also scrolls the panel into sight.
    const { nativeElement } = inject<ElementRef<HTMLElement>>(ElementRef);
    afterRenderEffect(() => this.todoId() && nativeElement.focus());
  }

  protected rename(todo: Todo, field: HTMLInputElement): void {
    field.value = field.value.trim() || todo.title;
    this.store.dispatch(new UpdateActive(TodoState, { title: field.value }));
  }

  protected setNotes(notes: string): void {
    this.store.dispatch(new UpdateActive(TodoState, { notes }));
  }

  protected remove(): void {
    this.closed.emit(undefined);
    this.store.dispatch(new RemoveActive(TodoState));
    void this.router.navigate(['/todos']);
  }

  protected close(): void {
    this.closed.emit(this.todoId());
    void this.router.navigate(['/todos']);
  }
}
