import { ChangeDetectionStrategy, Component, input, output } from '@angular/core';
import { MatButton } from '@angular/material/button';
import { MatIcon } from '@angular/material/icon';

/** Says what failed, and offers one thing to do about it. */
@Component({
  selector: 'app-error-banner',
  imports: [MatButton, MatIcon],
  template: `
    <mat-icon>error_outline</mat-icon>
    <span class="grow" role="alert">{{ message() }}</span>
    <button matButton (click)="act.emit()">{{ action() }}</button>
  `,
  styles: `
    :host {
      padding: 8px 8px 8px 16px;
      background: var(--mat-sys-error-container);
      color: var(--mat-sys-on-error-container);
      overflow-wrap: anywhere;
      --mat-button-text-label-text-color: currentColor;
    }
  `,
  host: { class: 'bar' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class ErrorBanner {
  readonly message = input.required<string>();
  readonly action = input.required<string>();
  readonly act = output();
}
