import { of } from 'rxjs';
import { EntityState, EntityStateError, StateSelector } from 'ngxs-entities';
import { Create, Destroy, FetchOne, Save, syncSelectors, withEntitySync } from 'ngxs-entities/sync';
import { expectType } from '../testing/expect-type';

interface Order {
  id: number;
  total: number;
}
interface Note {
  key: string;
  text: string;
}
declare class OrderState extends EntityState<Order, number> {
  constructor();
}
declare class NoteState extends EntityState<Note, string, 'key'> {
  constructor();
}

new Create(OrderState, { total: 1 });
new Create(OrderState, { id: 1, total: 1 });
new Create(NoteState, { text: '' });
new Save(OrderState, 1, { total: 2 }, { params: { shop: 'a' } });
// @ts-expect-error -- Only the id may be left out.
new Create(OrderState, {});
// @ts-expect-error -- No such field.
new Save(OrderState, 1, { sum: 2 });
// @ts-expect-error -- The ids are numbers.
new Destroy(OrderState, '1');
// @ts-expect-error -- The ids are strings.
new FetchOne(NoteState, 1);

const orders = syncSelectors(OrderState);
expectType(orders.page).toBe<StateSelector<Order[]>>();
expectType(orders.pendingIds).toBe<StateSelector<number[]>>();
expectType(orders.errorOf(1)).toBe<StateSelector<EntityStateError | undefined>>();

withEntitySync(OrderState, { url: '/orders', read: (body: { data: unknown }) => body.data });
withEntitySync(OrderState, {
  url: '/orders',
  read: (body, { headers }) => headers.get('a') ?? body,
});
withEntitySync(OrderState, {
  backend: () => ({
    fetchOne(id) {
      expectType(id).toBe<number>();
      return of({ id, total: 0 });
    },
    save: async () => undefined,
  }),
});
// @ts-expect-error -- A url or a backend is needed.
withEntitySync(OrderState, {});
// @ts-expect-error -- These are no orders.
withEntitySync(OrderState, { backend: { fetchAll: () => of([{ id: 1 }]) } });
withEntitySync(OrderState, {
  url: '/orders',
  request(request, { entity }) {
    expectType(request.body).toBe<Partial<Order> | null>();
    return request.clone({ body: { order: { ...entity, ...request.body } } });
  },
});
