import { DecimalPipe } from '@angular/common';
import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { rxResource } from '@angular/core/rxjs-interop';
import { RouterLink } from '@angular/router';
import { select, Store } from '@ngxs/store';
import { FetchAll } from 'ngxs-entities/sync';
import { injectTopics } from 'ngxs-entities/topics';
import { OrderState } from './data/states';
import { revenueByCustomer, revenueByStatus } from './data/views';
import { LoadState } from './ui/load-state';
import { Money } from './ui/money';

@Component({
  selector: 'app-revenue-page',
  imports: [DecimalPipe, LoadState, Money, RouterLink],
  templateUrl: './revenue-page.html',
  host: { class: 'charts' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class RevenuePage {
  private readonly store = inject(Store);
  // Events keep the orders up to date. Some may have been missed when the stream connects again.
  readonly all = rxResource({
    params: injectTopics().signal('connected', null),
    stream: () => this.store.dispatch(new FetchAll(OrderState)),
  });
  readonly customers = select(revenueByCustomer.range(0, 10));
  readonly statuses = select(revenueByStatus.entities);
}
