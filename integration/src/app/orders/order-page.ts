import {
  ChangeDetectionStrategy,
  Component,
  computed,
  effect,
  inject,
  input,
  numberAttribute,
} from '@angular/core';
import { NonNullableFormBuilder, ReactiveFormsModule } from '@angular/forms';
import { RouterLink } from '@angular/router';
import { injectEntitySync } from 'ngxs-entities/sync';
import { CustomerState, OrderState, Problem } from './data/states';
import { OrderLines } from './order-lines';
import { LoadState } from './ui/load-state';

@Component({
  selector: 'app-order-page',
  imports: [LoadState, OrderLines, ReactiveFormsModule, RouterLink],
  templateUrl: './order-page.html',
  host: { class: 'panel' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class OrderPage {
  readonly id = input.required({ transform: numberAttribute });
  readonly orders = injectEntitySync(OrderState);
  readonly order = this.orders.one(this.id);
  readonly status = this.orders.status(this.id);
  readonly error = this.orders.errorOf<Problem>(this.id);
  readonly customer = injectEntitySync(CustomerState).one(() => this.order.value()?.customerId);

  readonly fields = [
    { name: 'reference', type: 'text' },
    { name: 'date', type: 'date' },
  ];
  readonly form = inject(NonNullableFormBuilder).group({
    reference: '',
    date: '',
    status: '',
    version: undefined as number | undefined,
  });

  constructor() {
    const refused = computed(() => this.orders.failures().filter(({ id }) => id === this.id()));
    // The form follows the order until the user types. After a refusal it keeps what was entered.
    effect(() => {
      const [order, entered] = [this.order.value(), refused().at(-1)?.changes];
      if (this.form.pristine) this.form.reset({ ...order, ...entered, version: order?.version });
    });
  }

  save(): void {
    this.form.markAsPristine();
    this.orders.save(this.id(), this.form.getRawValue());
  }
}
