import { Injectable } from '@angular/core';
import { State } from '@ngxs/store';
import { defaultEntityState, EntityState, EntityStateModel, IdStrategy } from 'ngxs-entities';

export interface Product {
  /** Given by the server. */
  id: number;
  name: string;
  stock: number;
}

@State<EntityStateModel<Product, number>>({ name: 'products', defaults: defaultEntityState() })
@Injectable()
export class ProductState extends EntityState<Product, number> {
  constructor() {
    super(ProductState, 'id', IdStrategy.EntityIdGenerator);
  }
}
