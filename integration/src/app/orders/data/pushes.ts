import { inject } from '@angular/core';
import { toObservable } from '@angular/core/rxjs-interop';
import { Remove, Upsert } from 'ngxs-entities';
import { Invalidate } from 'ngxs-entities/sync';
import { TopicMessage, withTopicActions, withTopicSource } from 'ngxs-entities/topics';
import { EMPTY, Observable, switchMap } from 'rxjs';
import { Session } from './session';
import { Customer, CustomerState, Line, LineState, Order, OrderState, Row } from './states';

const events = new Observable<TopicMessage>((subscriber) => {
  const stream = new EventSource('/api/events');
  stream.onmessage = ({ data }) => subscriber.next(JSON.parse(data));
  // The browser reconnects after a cut. After an HTTP error it gives up, and the library takes over.
  stream.onerror = () => {
    if (stream.readyState === stream.CLOSED) subscriber.error(new Error('No event stream'));
  };
  return () => stream.close();
});

export const pushes = [
  withTopicSource(() =>
    toObservable(inject(Session).isLive).pipe(switchMap((isLive) => (isLive ? events : EMPTY))),
  ),
  withTopicActions({
    'customers.saved': (customer: Customer) => new Upsert(CustomerState, customer),
    'customers.removed': ({ id }: Row) => new Remove(CustomerState, id),
    'orders.saved': (order: Order) => new Upsert(OrderState, order),
    'orders.removed': ({ id }: Row) => new Remove(OrderState, id),
    'lines.saved': (line: Line) => new Upsert(LineState, line),
    'lines.removed': ({ id }: Row) => new Remove(LineState, id),
    'customers.*': () => [new Invalidate(CustomerState), new Invalidate(OrderState)],
    'orders.*': () => new Invalidate(OrderState),
    'lines.*': () => new Invalidate(LineState),
    connected: () => [CustomerState, OrderState, LineState].map((state) => new Invalidate(state)),
  }),
];
