import { ChangeDetectionStrategy, Component, input } from '@angular/core';
import { MatIcon } from '@angular/material/icon';

/** Stands in for a list that has nothing to show. */
@Component({
  selector: 'app-empty-state',
  imports: [MatIcon],
  template: `
    <mat-icon>{{ icon() }}</mat-icon>
    <p class="muted">{{ message() }}</p>
    <ng-content />
  `,
  styles: `
    :host {
      display: grid;
      place-content: center;
      justify-items: center;
      gap: 12px;
      padding: 48px 16px;
      text-align: center;
    }
    mat-icon {
      width: 48px;
      height: 48px;
      color: var(--mat-sys-outline);
      font-size: 48px;
    }
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class EmptyState {
  readonly icon = input.required<string>();
  readonly message = input.required<string>();
}
