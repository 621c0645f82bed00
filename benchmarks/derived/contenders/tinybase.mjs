import { createQueries, createStore } from 'tinybase';
import { WINDOW } from '../shop.mjs';

const tableOf = (rows) => Object.fromEntries(rows.map(({ id, ...cells }) => [id, cells]));

export function create({ customers, orders }) {
  const store = createStore().setTables({ customers: tableOf(customers), orders: tableOf(orders) });
  const queries = createQueries(store);

  /** It keeps the window's ids. Their cells are read only to check the result. */
  const watch = (define, cell, descending, show) => {
    queries.setQueryDefinition('query', 'orders', define);
    const window = ['query', cell, descending, 0, WINDOW];
    let ids = queries.getResultSortedRowIds(...window);
    queries.addResultSortedRowIdsListener(...window, (...given) => (ids = given.at(-1)));
    return () => ids.map((id) => show(queries.getResultRow('query', id)));
  };
  return {
    update: (table, id, changes) => store.setPartialRow(table, id, changes),
    join: () =>
      watch(
        ({ select, join }) => {
          select('total');
          select('customers', 'name');
          join('customers', 'customerId');
        },
        'name',
        false,
        ({ name, total }) => ({ name, total }),
      ),
    totals: () =>
      watch(
        ({ select, group }) => {
          select('customerId');
          select('total');
          group('total', 'sum').as('spent');
        },
        'spent',
        true,
        ({ spent }) => ({ total: spent }),
      ),
  };
}
