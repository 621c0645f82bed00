import { BTreeIndex, createCollection, createLiveQueryCollection, eq, sum } from '@tanstack/db';
import { WINDOW } from '../shop.mjs';

/** By code unit, and so in its indexes too: in the locale's order it reads every row for a window. */
const COLLATION = { stringSort: 'lexical' };
const INDEX = {
  indexType: BTreeIndex,
  options: { compareOptions: { direction: 'asc', nulls: 'first', ...COLLATION } },
};

/** Writes go through the sync interface, which is faster than optimistic mutations. */
function loaded(rows) {
  let send;
  const collection = createCollection({
    getKey: ({ id }) => id,
    defaultStringCollation: COLLATION,
    startSync: true,
    sync: {
      sync({ begin, write, commit, markReady }) {
        send = (type, values) => {
          begin();
          for (const value of values) write({ type, value });
          commit();
        };
        send('insert', rows);
        markReady();
      },
    },
  });
  return { collection, send };
}

function watch(query, show) {
  const live = createLiveQueryCollection({ startSync: true, query });
  let rows = live.toArray;
  live.subscribeChanges(() => (rows = live.toArray));
  return () => rows.map(show);
}

/**
 * `start` is the table that the join begins with. From customers, it follows the names' index and
 * joins only the first few, but leaves out an order that has no customer.
 */
export function create(shop, start) {
  const tables = { customers: loaded(shop.customers), orders: loaded(shop.orders) };
  const customer = tables.customers.collection;
  const order = tables.orders.collection;

  return {
    update: (table, id, changes) => tables[table].send('update', [{ id, ...changes }]),
    join() {
      if (start === 'customers') {
        customer.createIndex((row) => row.name, INDEX);
        order.createIndex((row) => row.customerId, INDEX);
      } else customer.createIndex((row) => row.id, INDEX);
      const [first, second] =
        start === 'customers' ? [{ customer }, { order }] : [{ order }, { customer }];
      return watch(
        (query) =>
          query
            .from(first)
            .leftJoin(second, (row) => eq(row.order.customerId, row.customer.id))
            .orderBy((row) => row.customer.name)
            .limit(WINDOW)
            .select((row) => ({ name: row.customer.name, total: row.order.total })),
        ({ name, total }) => ({ name, total }),
      );
    },
    totals: () =>
      watch(
        (query) =>
          query
            .from({ order })
            .groupBy((row) => row.order.customerId)
            .select((row) => ({ customerId: row.order.customerId, spent: sum(row.order.total) }))
            .orderBy(({ $selected }) => $selected.spent, 'desc')
            .limit(WINDOW),
        ({ spent }) => ({ total: spent }),
      ),
  };
}
