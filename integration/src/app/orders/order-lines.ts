import { ChangeDetectionStrategy, Component, computed, input } from '@angular/core';
import { injectEntityView } from 'ngxs-entities';
import { injectEntitySync } from 'ngxs-entities/sync';
import { LineState, Product, ProductState } from './data/states';
import { linesWithProduct } from './data/views';
import { LoadState } from './ui/load-state';
import { Money } from './ui/money';

@Component({
  selector: 'app-order-lines',
  imports: [LoadState, Money],
  templateUrl: './order-lines.html',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class OrderLines {
  readonly orderId = input.required<number>();
  readonly products = injectEntitySync(ProductState).list();
  readonly lines = injectEntitySync(LineState);
  readonly list = this.lines.list(() => ({ query: { orderId: this.orderId() } }), {
    where: (line) => line.orderId === this.orderId(),
  });
  readonly rows = injectEntityView(linesWithProduct).byIds(this.list.ids);
  readonly total = computed(() =>
    this.rows().reduce((sum, { price, quantity }) => sum + price * quantity, 0),
  );

  add(product: Product | undefined): void {
    if (!product) return;
    const { id: productId, price } = product;
    this.lines.create({ orderId: this.orderId(), productId, price, quantity: 1 });
  }
}
