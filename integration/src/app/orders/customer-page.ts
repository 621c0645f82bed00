import { DatePipe } from '@angular/common';
import { ChangeDetectionStrategy, Component, input, numberAttribute } from '@angular/core';
import { RouterLink } from '@angular/router';
import { injectEntitySync } from 'ngxs-entities/sync';
import { CustomerState, OrderState } from './data/states';
import { DeleteCustomer } from './delete-customer';
import { LoadState } from './ui/load-state';
import { Money } from './ui/money';

@Component({
  selector: 'app-customer-page',
  imports: [DatePipe, DeleteCustomer, LoadState, Money, RouterLink],
  templateUrl: './customer-page.html',
  host: { class: 'panel' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class CustomerPage {
  readonly id = input.required({ transform: numberAttribute });
  readonly customer = injectEntitySync(CustomerState).one(this.id);
  readonly orders = injectEntitySync(OrderState).infinite(() => ({
    query: { customerId: this.id(), sort: 'date', direction: 'descending' },
    size: 20,
  }));

  onScroll({ scrollTop, clientHeight, scrollHeight }: HTMLElement): void {
    if (scrollTop + clientHeight > scrollHeight - 200) this.orders.loadMore();
  }
}
