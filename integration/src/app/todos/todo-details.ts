import {
  afterRenderEffect,
  ChangeDetectionStrategy,
  Component,
  ElementRef,
  inject,
  input,
  linkedSignal,
  output,
} from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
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
  imports: [MatButton, MatFormField, MatIcon, MatIconButton, MatInput, MatLabel],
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

  @Select(TodoState.active) private active$!: Observable<Todo | undefined>;

  protected readonly active = toSignal(this.active$);
  // What is being typed. It starts over with another to-do, so it cannot be saved into that one.
  protected readonly title = linkedSignal(() => this.active()?.title ?? '');
  protected readonly notes = linkedSignal(() => this.active()?.notes ?? '');
  protected readonly storage = select(persistenceSelectors(TodoState).status);
  private readonly store = inject(Store);
  private readonly router = inject(Router);

  constructor() {
    // On a phone this also scrolls the panel into sight.
    const { nativeElement } = inject<ElementRef<HTMLElement>>(ElementRef);
    afterRenderEffect(() => this.todoId() && nativeElement.focus());
  }

  protected rename(todo: Todo, field: HTMLInputElement): void {
    this.title.update((title) => title.trim() || todo.title);
    // The binding misses a title that was typed and put back within one frame.
    field.value = this.title();
    this.store.dispatch(new UpdateActive(TodoState, { title: this.title() }));
  }

  protected saveNotes(): void {
    this.store.dispatch(new UpdateActive(TodoState, { notes: this.notes() }));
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
