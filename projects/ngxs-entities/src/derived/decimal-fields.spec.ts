import Decimal from 'decimal.js';
import { Add, entityTotals, entityView, Update } from 'ngxs-entities';
import { run, storeWith } from '../../testing/store';

it('sorts and computes with Decimal fields under developmentMode', () => {
  const priced = (id: string, price: number): any => ({ id, price: new Decimal(price) });
  const { S, store } = storeWith([], {}, { developmentMode: true }) as any;
  const cheapest = entityView<any>(S, { orderBy: 'price' });
  const totals = entityTotals(S, () => 'all', { top: { max: (row: any) => row.price } });
  run(store, new Add<any>(S, [priced('a', 10), priced('b', 100), priced('c', 9)]));
  run(
    store,
    new Update<any>(S, 'b', ({ price }: any) => ({ price: price.div(3).plus(1).toDP(2) })),
  );

  const rows = store.selectSnapshot(cheapest.entities);
  expect(rows.map((row: any) => `${row.price}`)).toEqual(['9', '10', '34.33']);
  expect(rows.map((row: any) => Object.isFrozen(row.price))).toEqual([true, true, true]);
  expect(`${store.selectSnapshot(totals.entities)[0].top}`).toBe('34.33');
  expect(`${new Decimal(2).sqrt().toDP(3)}`).toBe('1.414');
});
