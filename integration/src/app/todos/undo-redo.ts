import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { MatIconButton } from '@angular/material/button';
import { MatIcon } from '@angular/material/icon';
import { select, Store } from '@ngxs/store';
import { historySelectors, Redo, Undo } from 'ngxs-entities/history';
import { TodoState } from './todo.state';

/** Undo and redo, by button and by the usual keys. */
@Component({
  selector: 'app-undo-redo',
  imports: [MatIcon, MatIconButton],
  template: `
    <button
      matIconButton
      aria-label="Undo"
      title="Undo (Ctrl+Z)"
      disabledInteractive
      [disabled]="!canUndo()"
      (click)="undo()"
    >
      <mat-icon>undo</mat-icon>
    </button>
    <button
      matIconButton
      aria-label="Redo"
      title="Redo (Ctrl+Shift+Z)"
      disabledInteractive
      [disabled]="!canRedo()"
      (click)="redo()"
    >
      <mat-icon>redo</mat-icon>
    </button>
  `,
  host: {
    class: 'bar',
    '(document:keydown)': 'onKey($event)',
  },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class UndoRedo {
  protected readonly canUndo = select(historySelectors(TodoState).canUndo);
  protected readonly canRedo = select(historySelectors(TodoState).canRedo);
  private readonly store = inject(Store);

  protected undo(): void {
    this.store.dispatch(new Undo(TodoState));
  }

  protected redo(): void {
    this.store.dispatch(new Redo(TodoState));
  }

  protected onKey(event: KeyboardEvent): void {
    if (!(event.ctrlKey || event.metaKey) || event.altKey) return;
    const key = event.key.toLowerCase();
    if (key !== 'z' && key !== 'y') return;
    // A field with text in it keeps these keys for its own undo.
    const target = event.target as HTMLInputElement;
    if (target.matches('input:not([type=checkbox]), textarea') && target.value) return;

    event.preventDefault();
    if (key === 'y' || event.shiftKey) this.redo();
    else this.undo();
  }
}
