import { Routes } from '@angular/router';

export const routes: Routes = [
  {
    path: 'todos',
    title: 'Todos · ngxs-entities',
    loadChildren: () => import('./todos/todos.routes'),
  },
  {
    path: 'flights',
    title: 'Flights · ngxs-entities',
    loadChildren: () => import('./flights/flights.routes'),
  },
  {
    path: 'orders',
    title: 'Orders · ngxs-entities',
    loadChildren: () => import('./orders-demo/orders-demo.routes'),
  },
  { path: '**', redirectTo: 'todos' },
];
