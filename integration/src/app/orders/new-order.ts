import { formatDate } from '@angular/common';
import { ChangeDetectionStrategy, Component, effect, inject, signal } from '@angular/core';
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
  readonly customers = injectEntitySync(CustomerState).list();
  readonly products = injectEntitySync(ProductState).list();
  readonly orders = injectEntitySync(OrderState);
  readonly lines = injectEntitySync(LineState);

  readonly draft = { customerId: 0, reference: '', status: 'open' };
  readonly items = [{ productId: 0, quantity: 1 }];

  // The order takes the form's place at once. If the server refuses it, the form is back.
  readonly id = signal<number | undefined>(undefined);
  readonly placed = this.orders.one(this.id);
  readonly error = this.orders.errorOf<Problem>(this.id);

  constructor() {
    const router = inject(Router);
    effect(() => {
      const id = this.placed.value()?.id;
      if (id && id !== this.id()) router.navigate(['/orders', id], { replaceUrl: true });
    });
  }

  place(): void {
    // This order replaces the one that was refused, if there is one.
    for (const failure of this.orders.failures()) {
      if (failure.id === this.id()) this.orders.dismiss(failure);
    }
    for (const failure of this.lines.failures()) {
      if (failure.changes?.orderId === this.id()) this.lines.dismiss(failure);
    }
    const date = formatDate(Date.now(), 'yyyy-MM-dd', 'en');
    const { id } = this.orders.create({ ...this.draft, date });
    for (const item of this.items) {
      const product = this.products.value().find(({ id }) => id === item.productId);
      if (product) this.lines.create({ ...item, orderId: id, price: product.price });
    }
    this.id.set(id);
  }
}
