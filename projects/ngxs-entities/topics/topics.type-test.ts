import { inject, type Signal } from '@angular/core';
import { expectType } from '../testing/expect-type';
import plain, {
  dispatcher,
  type Dispatcher,
  type EventOf,
  type Handler,
  injectTopics,
  type Subscription,
  TopicDispatchService,
  type TopicOf,
} from './index';

type Order = { total: number };
type Payment = { amount: number };
type User = { name: string };
type Flight = { delay: number };

interface Catalog {
  'order.created': Order;
  'order.card.paid': Payment;
  'user.created': User;
  ready: void;
  [topic: `flight.${string}.${string}.delayed`]: Flight;
}

declare function eventOf<Pattern extends string>(pattern: Pattern): EventOf<Catalog, Pattern>;

expectType(eventOf('order.created')).toBe<Order>();
expectType(eventOf('order.*')).toBe<Order>();
expectType(eventOf('order.#')).toBe<Order | Payment>();
expectType(eventOf('*.created')).toBe<Order | User>();
expectType(eventOf('#.paid')).toBe<Payment>();
expectType(eventOf('order.#.created')).toBe<Order>();
expectType(eventOf('ready.#')).toBe<void>();
expectType(eventOf('*')).toBe<void>();
expectType(eventOf('#')).toBe<Order | Payment | User | Flight | void>();
expectType(eventOf('flight.LAX.*.delayed')).toBe<Flight>();
expectType(eventOf('flight.#')).toBe<Flight>();
expectType(eventOf('any' as string)).toBe<Order | Payment | User | Flight | void>();
expectType('order.created' as TopicOf<Catalog, 'order.*'>).toBe<'order.created'>();

const topics = dispatcher<Catalog>();
topics.on('*.created', (event, topic) => {
  expectType(event).toBe<Order | User>();
  expectType(topic).toBe<'order.created' | 'user.created'>();
});
topics.once(['order.*', '#.paid'], (event) => expectType(event).toBe<Order | Payment>());
topics.on(`flight.${'LAX' as string}.#`, (event) => expectType(event).toBe<Flight>());
topics.removeListener('order.*', (order: Order) => order);
expectType(topics.next('user.*')).toBe<Promise<User>>();
expectType(topics.last('order.created')).toBe<Order | undefined>();
topics.publish('ready');
topics.publish('flight.LAX.SFO.delayed', { delay: 1 }, { retain: true });
// @ts-expect-error: no such topic
topics.publish('order.deleted', { total: 1 });
// @ts-expect-error: the payload of another topic
topics.emit('order.created', { name: 'a' });
// @ts-expect-error: no payload
topics.publish('order.created');
// @ts-expect-error: matches nothing
topics.on('orders.*', () => undefined);
// @ts-expect-error: one of them matches nothing
topics.on(['order.*', 'orders.*'], () => undefined);
// @ts-expect-error: may also be a payment
topics.on('order.#', (order: Order) => order);

const bySegment = dispatcher<Catalog>({ wildcards: 'segment' });
expectType(bySegment.next('order.#')).toBe<Promise<Order>>();
expectType(bySegment.next('*')).toBe<Promise<Order | Payment | User | Flight | void>>();

const service = injectTopics<Catalog>();
expectType(service.signal('user.*')).toBe<Signal<User | undefined>>();
expectType(service.signal('user.*', null)).toBe<Signal<User | null>>();
expectType(service.signal('user.*', { name: '' })).toBe<Signal<User>>();
service.observe('*.created').subscribe((message) => {
  if (message.topic === 'user.created') {
    expectType(message.event).toBe<User>();
  }
});
const untypedService: TopicDispatchService = inject(TopicDispatchService);
untypedService.observe('#').subscribe(({ topic }) => expectType(topic).toBe<string>());

// As written for topic-dispatch.
const migrated: Dispatcher = plain();
const migratedBySegment: Dispatcher = plain({ wildcards: 'segment' });
const handler: Handler<User> = (user, topic) => user.name + topic;
const subscription: Subscription = migrated.on('user.*', handler);
subscription.then((result: string) => result).catch((error: Error) => error.message);
migrated.on('#', (event) => event.anything);
migrated.removeListener('user.*', handler);
migratedBySegment.emit('a', {}, (handled) => expectType(handled).toBe<boolean>());
