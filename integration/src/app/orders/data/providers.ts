import { provideHttpClient, withFetch, withInterceptors } from '@angular/common/http';
import { EnvironmentProviders } from '@angular/core';
import { provideStates } from '@ngxs/store';
import { EntityStateClass, withEntityRelation } from 'ngxs-entities';
import { withEntityHistory } from 'ngxs-entities/history';
import { withEntityPersistence } from 'ngxs-entities/persistence';
import { withEntitySync } from 'ngxs-entities/sync';
import { networkInterceptor } from '../ui/network';
import { pushes } from './pushes';
import { CustomerState, LineState, OrderState, ProductState, Row } from './states';

const synced = (state: EntityStateClass<Row, number>, url: string): EnvironmentProviders[] => [
  withEntityPersistence(state, { database: 'shop' }),
  withEntitySync(state, { url, idType: 'number', version: 'version', offline: true }),
];

export const shopProviders = [
  provideHttpClient(withFetch(), withInterceptors([networkInterceptor])),
  provideStates(
    [CustomerState, ProductState, OrderState, LineState],
    ...synced(CustomerState, '/api/customers'),
    ...synced(ProductState, '/api/products'),
    ...synced(OrderState, '/api/orders'),
    ...synced(LineState, '/api/lines'),
    withEntityRelation(LineState, 'orderId', OrderState, { onRemove: 'cascade' }),
    withEntityRelation(OrderState, 'customerId', CustomerState, { onRemove: 'cascade' }),
    withEntityHistory([CustomerState, OrderState, LineState], { server: true }),
    ...pushes,
  ),
];
