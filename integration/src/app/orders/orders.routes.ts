import { Routes } from '@angular/router';
import { BackOffice } from './back-office';
import { CustomerPage } from './customer-page';
import { shopProviders } from './data/providers';
import { NewOrder } from './new-order';
import { OrderPage } from './order-page';
import { OrderTable } from './order-table';
import { RevenuePage } from './revenue-page';
import { SignedOut } from './ui/signed-out';

export default [
  { path: 'signed-out', component: SignedOut },
  {
    path: '',
    component: BackOffice,
    providers: shopProviders,
    children: [
      { path: '', component: OrderTable },
      { path: 'customers/:id', component: CustomerPage },
      { path: 'new', component: NewOrder },
      { path: 'new/:id', component: NewOrder },
      { path: 'revenue', component: RevenuePage },
      { path: ':id', component: OrderPage },
    ],
  },
] satisfies Routes;
