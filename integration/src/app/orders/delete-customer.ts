import { ChangeDetectionStrategy, Component, computed, inject, input, signal } from '@angular/core';
import { Router } from '@angular/router';
import { injectEntitySync } from 'ngxs-entities/sync';
import { Customer, CustomerState, LineState, OrderState } from './data/states';

@Component({
  selector: 'app-delete-customer',
  templateUrl: './delete-customer.html',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class DeleteCustomer {
  private readonly router = inject(Router);
  private readonly customers = injectEntitySync(CustomerState);
  readonly customer = input.required<Customer>();
  readonly isAsking = signal(false);

  // Undo brings back only the rows that were loaded, so load all that will go.
  private readonly theirs = computed(() =>
    this.isAsking() ? { query: { customerId: this.customer().id } } : undefined,
  );
  readonly orders = injectEntitySync(OrderState).list(this.theirs);
  readonly lines = injectEntitySync(LineState).list(this.theirs);
  readonly isLoaded = computed(() =>
    [this.orders, this.lines].every((list) => list.status() === 'resolved'),
  );

  delete(): void {
    this.customers.destroy(this.customer().id);
    this.router.navigateByUrl('/orders');
  }
}
