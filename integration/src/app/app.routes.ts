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
    path: 'server',
    title: 'Server · ngxs-entities',
    loadChildren: () => import('./server/server.routes'),
  },
  { path: '**', redirectTo: 'todos' },
];
