import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { MatButton } from '@angular/material/button';
import { MatIcon } from '@angular/material/icon';
import { MatMenu, MatMenuItem, MatMenuTrigger } from '@angular/material/menu';
import { select, Store } from '@ngxs/store';
import { entityView, Remove, RemoveAll, Reset, SetError, UpdateAll } from 'ngxs-entities';
import { persistenceSelectors } from 'ngxs-entities/persistence';
import { ExampleTodos } from './example-todos';
import { TodoState } from './todo.state';
import { UndoRedo } from './undo-redo';

const open = entityView(TodoState, { where: (todo) => !todo.done });
const STORAGE_LABELS = {
  loading: 'Opening',
  saving: 'Saving',
  saved: 'Saved',
  failed: 'Not saved',
};

/** What acts on the whole list. */
@Component({
  selector: 'app-todo-toolbar',
  imports: [MatButton, MatIcon, MatMenu, MatMenuItem, MatMenuTrigger, UndoRedo],
  templateUrl: './todo-toolbar.html',
  styles: `
    :host {
      gap: 4px;
      margin-top: -8px;
      padding: 0 8px 4px 16px;
    }
    .failed {
      color: var(--mat-sys-error);
      font-weight: 600;
    }
  `,
  host: { class: 'bar' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class TodoToolbar {
  protected readonly examples = inject(ExampleTodos);
  protected readonly openCount = select(open.size);
  protected readonly storage = select(persistenceSelectors(TodoState).status);
  protected readonly storageLabels = STORAGE_LABELS;
  private readonly store = inject(Store);

  protected markAll(done: boolean): void {
    this.store.dispatch(new UpdateAll(TodoState, { done }));
  }

  protected removeDone(): void {
    this.store.dispatch(new Remove(TodoState, (todo) => todo.done));
  }

  protected removeAll(): void {
    this.store.dispatch(new RemoveAll(TodoState));
  }

  protected reset(): void {
    this.store.dispatch(new Reset(TodoState));
  }

  protected showError(): void {
    this.store.dispatch(new SetError(TodoState, new Error('This is the error you asked for.')));
  }
}
