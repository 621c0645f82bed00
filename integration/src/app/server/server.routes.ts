import { provideHttpClient, withFetch, withInterceptors } from '@angular/common/http';
import { Routes } from '@angular/router';
import { provideStates } from '@ngxs/store';
import { withEntitySync } from 'ngxs-entities/sync';
import { networkInterceptor } from './network';
import { ProductState } from './product.state';
import { ServerPage } from './server-page';

export default [
  {
    path: '',
    component: ServerPage,
    providers: [
      provideHttpClient(withFetch(), withInterceptors([networkInterceptor])),
      provideStates(
        [ProductState],
        withEntitySync(ProductState, { url: '/api/products', retry: { count: 1 } }),
      ),
    ],
  },
] satisfies Routes;
