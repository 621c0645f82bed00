import { Injectable } from '@angular/core';
import { State } from '@ngxs/store';
import { defaultEntityState, EntityState, IdStrategy } from 'ngxs-entities';

/** The server gives each row its id and version, and an order its total. Money is in cents. */
export type Row = { id: number; version?: number };
export type Customer = Row & { name: string; city: string };
export type Product = Row & { name: string; price: number };
export type Line = Row & { orderId: number; productId: number; quantity: number; price: number };
export type Order = Row & {
  customerId: number;
  reference: string;
  status: string;
  date: string;
  total?: number;
};

/** What the server answers when it refuses a write. */
export type Problem = { title: string; errors?: Record<string, string> };

@State({ name: 'customers', defaults: defaultEntityState() })
@Injectable()
export class CustomerState extends EntityState<Customer, number> {
  constructor() {
    super(CustomerState, 'id', IdStrategy.EntityIdGenerator);
  }
}

@State({ name: 'products', defaults: defaultEntityState() })
@Injectable()
export class ProductState extends EntityState<Product, number> {
  constructor() {
    super(ProductState, 'id', IdStrategy.EntityIdGenerator);
  }
}

@State({ name: 'orders', defaults: defaultEntityState() })
@Injectable()
export class OrderState extends EntityState<Order, number> {
  constructor() {
    super(OrderState, 'id', IdStrategy.EntityIdGenerator);
  }
}

@State({ name: 'lines', defaults: defaultEntityState() })
@Injectable()
export class LineState extends EntityState<Line, number> {
  constructor() {
    super(LineState, 'id', IdStrategy.EntityIdGenerator);
  }
}
