import { formatDate } from '@angular/common';
import {
  ChangeDetectionStrategy,
  Component,
  computed,
  effect,
  inject,
  input,
  linkedSignal,
  numberAttribute,
} from '@angular/core';
import { FormsModule } from '@angular/forms';
import { Router } from '@angular/router';
import { injectEntitySync } from 'ngxs-entities/sync';
import { CustomerState, LineState, OrderState, Problem, ProductState } from './data/states';
import { OrderPage } from './order-page';

@Component({
  selector: 'app-new-order',
  imports: [FormsModule, OrderPage],
  templateUrl: './new-order.html',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class NewOrder {
  private readonly router = inject(Router);
  readonly customers = injectEntitySync(CustomerState).list();
  readonly products = injectEntitySync(ProductState).list();
  readonly orders = injectEntitySync(OrderState);
  readonly lines = injectEntitySync(LineState);

  // Once the order is placed, its temporary id is in the address and it takes the form's place.
  readonly id = input(NaN, { transform: numberAttribute });
  readonly placed = this.orders.one(() => this.id() || undefined);

  // If the server refuses it, the form is back with what was entered.
  readonly error = this.orders.errorOf<Problem>(this.id);
  readonly refused = computed(() => this.orders.failures().find(({ id }) => id === this.id()));
  readonly customerId = linkedSignal(() => this.refused()?.changes?.customerId ?? 0);
  readonly reference = linkedSignal(() => this.refused()?.changes?.reference ?? '');
  readonly items = linkedSignal(() => {
    if (!this.refused()) return [{ productId: 0, quantity: 1 }];
    const entered = this.lines.failures().map(({ changes }) => ({ quantity: 1, ...changes }));
    return entered.filter(({ orderId }) => orderId === this.id());
  });

  constructor() {
    // A temporary id is negative. Once the server's has replaced it, go to the order's own page.
    effect(() => {
      const id = this.placed.value()?.id;
      if (id && id > 0) this.router.navigate(['/orders', id], { replaceUrl: true });
    });
  }

  addItem(): void {
    this.items.update((items) => [...items, { productId: 0, quantity: 1 }]);
  }

  place(): void {
    const { id: orderId } = this.orders.create({
      customerId: this.customerId(),
      reference: this.reference(),
      status: 'open',
      date: formatDate(Date.now(), 'yyyy-MM-dd', 'en'),
    });
    for (const { productId, quantity } of this.items()) {
      const product = this.products.value().find(({ id }) => id === productId);
      if (product)
        this.lines.create({ orderId, productId: product.id, price: product.price, quantity });
    }
    const refused = this.refused();
    if (refused) this.orders.dismiss(refused);
    this.router.navigate(['/orders/new', orderId], { replaceUrl: true });
  }
}
