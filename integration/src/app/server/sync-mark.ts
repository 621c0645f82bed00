import { ChangeDetectionStrategy, Component, input } from '@angular/core';
import { MatIcon } from '@angular/material/icon';
import { injectEntitySync } from 'ngxs-entities/sync';
import { ProductState } from './product.state';

const MARKS = {
  synced: { icon: 'cloud_done', label: 'Synced' },
  pending: { icon: 'schedule', label: 'Pending' },
  failed: { icon: 'error', label: 'Failed' },
};

/** How one product stands with the server. */
@Component({
  selector: 'app-sync-mark',
  imports: [MatIcon],
  template: `
    <span class="bar" [class]="status()">
      <mat-icon>{{ marks[status()].icon }}</mat-icon>
      <span class="unseen-on-phones">{{ marks[status()].label }}</span>
    </span>
  `,
  styles: `
    mat-icon {
      flex: none;
      width: 20px;
      height: 20px;
      font-size: 20px;
    }
    .synced {
      color: var(--mat-sys-on-surface-variant);
    }
    .pending {
      color: var(--warn);
    }
    .failed {
      color: var(--mat-sys-error);
    }
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class SyncMark {
  readonly productId = input.required<number>();

  protected readonly marks = MARKS;
  protected readonly status = injectEntitySync(ProductState).status(this.productId);
}
