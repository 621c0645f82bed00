import { AsyncPipe } from '@angular/common';
import { ChangeDetectionStrategy, Component, ElementRef, inject } from '@angular/core';
import { MatButton, MatIconButton } from '@angular/material/button';
import { MatCheckbox } from '@angular/material/checkbox';
import { MatIcon } from '@angular/material/icon';
import { MatPaginator, PageEvent } from '@angular/material/paginator';
import { RouterLink } from '@angular/router';
import { Select, Store } from '@ngxs/store';
import { entitySelectors, GoToPage, Remove, SetPageSize, Update } from 'ngxs-entities';
import { persistenceSelectors, PersistenceStatus } from 'ngxs-entities/persistence';
import { Observable } from 'rxjs';
import { EmptyState } from '../shell/empty-state';
import { ExampleTodos } from './example-todos';
import { Todo, TodoState } from './todo.state';

const { pageIndex, pageSize } = entitySelectors(TodoState);
const { status } = persistenceSelectors(TodoState);

@Component({
  selector: 'app-todo-list',
  imports: [
    AsyncPipe,
    EmptyState,
    MatButton,
    MatCheckbox,
    MatIcon,
    MatIconButton,
    MatPaginator,
    RouterLink,
  ],
  templateUrl: './todo-list.html',
  styleUrl: './todo-list.css',
  host: { tabindex: '-1' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class TodoList {
  @Select(TodoState.paginatedEntities) protected page$!: Observable<Todo[]>;
  @Select(TodoState.size) protected size$!: Observable<number>;
  @Select(TodoState.activeId) protected activeId$!: Observable<string | undefined>;
  @Select(pageIndex) protected pageIndex$!: Observable<number>;
  @Select(pageSize) protected pageSize$!: Observable<number>;
  @Select(status) protected storage$!: Observable<PersistenceStatus>;

  protected readonly examples = inject(ExampleTodos);
  private readonly store = inject(Store);
  private readonly element = inject<ElementRef<HTMLElement>>(ElementRef).nativeElement;

  /** Takes the keyboard's focus from a control that is about to go: to a to-do, or to the list. */
  focus(id = ''): void {
    const link = this.element.querySelector<HTMLElement>(`[data-id="${CSS.escape(id)}"]`);
    (link ?? this.element).focus({ preventScroll: !link });
  }

  protected setDone(id: string, done: boolean): void {
    this.store.dispatch(new Update(TodoState, id, { done }));
  }

  protected remove(id: string): void {
    this.store.dispatch(new Remove(TodoState, id));
    this.focus();
  }

  protected turnTo(page: PageEvent): void {
    if (page.pageSize !== this.store.selectSnapshot(pageSize)) {
      this.store.dispatch(new SetPageSize(TodoState, page.pageSize));
    }
    this.store.dispatch(new GoToPage(TodoState, { page: page.pageIndex }));
  }
}
