import { DatePipe, DecimalPipe } from '@angular/common';
import { ChangeDetectionStrategy, Component, computed, linkedSignal, signal } from '@angular/core';
import { RouterLink } from '@angular/router';
import { injectEntityView } from 'ngxs-entities';
import { injectEntitySync } from 'ngxs-entities/sync';
import { OrderState } from './data/states';
import { ordersWithCustomer } from './data/views';
import { LoadState } from './ui/load-state';
import { Money } from './ui/money';

const SIZE = 15;

@Component({
  selector: 'app-order-table',
  imports: [DatePipe, DecimalPipe, LoadState, Money, RouterLink],
  templateUrl: './order-table.html',
  host: { class: 'panel' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class OrderTable {
  readonly columns = ['reference', 'customer', 'date', 'status', 'total'];
  readonly search = signal('');
  readonly sorting = signal({ sort: 'date', direction: 'descending' });
  readonly query = computed(() => ({ q: this.search(), ...this.sorting() }));
  // A new search or sorting starts at the first page.
  readonly index = linkedSignal({ source: this.query, computation: () => 0 });

  readonly page = injectEntitySync(OrderState).list(
    () => ({ query: this.query(), page: { index: this.index(), size: SIZE } }),
    { keepPrevious: true },
  );
  readonly rows = injectEntityView(ordersWithCustomer).byIds(this.page.ids);
  readonly pages = computed(() => Math.ceil((this.page.total() ?? 0) / SIZE));

  sortBy(sort: string): void {
    const turns = this.sorting().sort === sort && this.sorting().direction === 'ascending';
    this.sorting.set({ sort, direction: turns ? 'descending' : 'ascending' });
  }
}
