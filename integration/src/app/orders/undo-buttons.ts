import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { select, Store } from '@ngxs/store';
import { historySelectors, Redo, Undo } from 'ngxs-entities/history';
import { OrderState } from './data/states';

@Component({
  selector: 'app-undo-buttons',
  template: `
    <button [aria-disabled]="!canUndo()" (click)="undo()">Undo</button>
    <button [aria-disabled]="!canRedo()" (click)="redo()">Redo</button>
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class UndoButtons {
  private readonly store = inject(Store);
  readonly canUndo = select(historySelectors(OrderState).canUndo);
  readonly canRedo = select(historySelectors(OrderState).canRedo);

  undo(): void {
    this.store.dispatch(new Undo(OrderState));
  }

  redo(): void {
    this.store.dispatch(new Redo(OrderState));
  }
}
