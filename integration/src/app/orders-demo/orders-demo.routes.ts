import { Routes } from '@angular/router';
import children from '../orders/orders.routes';
import { OrdersDemo } from './orders-demo';

export default [{ path: '', component: OrdersDemo, children }] satisfies Routes;
