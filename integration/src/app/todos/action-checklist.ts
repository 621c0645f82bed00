import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { Actions } from '@ngxs/store';
import { EntityActionType, ofEntityActionSuccessful } from 'ngxs-entities';
import { map, merge, scan } from 'rxjs';
import { TodoState } from './todo.state';

const NAMES = [
  'Add',
  'CreateOrReplace',
  'Update',
  'UpdateAll',
  'Remove',
  'RemoveAll',
  'SetActive',
  'ClearActive',
  'UpdateActive',
  'RemoveActive',
  'SetLoading',
  'SetError',
  'GoToPage',
  'SetPageSize',
  'Reset',
] as const;

/** Ticks off each action as the page dispatches it. */
@Component({
  selector: 'app-action-checklist',
  template: `
    <div class="bar">
      <h2 class="grow">Actions you have used</h2>
      <span class="muted">{{ used().size }} of {{ names.length }}</span>
    </div>
    <ul class="plain-list" aria-label="Actions">
      @for (name of names; track name) {
        @let isUsed = used().has(name);
        <li [class.used]="isUsed">
          <span role="img" [aria-label]="isUsed ? 'used' : 'not used'">{{
            isUsed ? '●' : '○'
          }}</span>
          {{ name }}
        </li>
      }
    </ul>
  `,
  styles: `
    ul {
      display: flex;
      flex-wrap: wrap;
      gap: 6px;
    }
    li {
      padding: 3px 8px;
      border: var(--line);
      border-radius: 8px;
      color: var(--mat-sys-on-surface-variant);
      font: 12px / 1.5 var(--mono);
    }
    .used {
      border-color: transparent;
      background: var(--mat-sys-primary-container);
      color: var(--mat-sys-on-primary-container);
    }
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class ActionChecklist {
  private readonly actions = inject(Actions);

  protected readonly names = NAMES;
  protected readonly used = toSignal(
    merge(
      ...NAMES.map((name) =>
        this.actions.pipe(
          ofEntityActionSuccessful(TodoState, EntityActionType[name]),
          map(() => name),
        ),
      ),
    ).pipe(scan((used, name) => new Set(used).add(name), new Set<string>())),
    { initialValue: new Set<string>() },
  );
}
