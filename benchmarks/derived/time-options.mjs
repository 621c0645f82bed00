// Times injectEntityView when its options change, beside an array of the same entities.
import { deepStrictEqual } from 'node:assert';
import { finish, importContender, inTurns } from './sample.mjs';
import { createShop, WINDOW } from './shop.mjs';

const { create } = await importContender('ngxs-entities');
const { runInInjectionContext, signal } = await import('@angular/core');
const { injectEntityView } = await import('ngxs-entities');

const shop = createShop();
const { injector, states } = create(shop);
const options = signal({});
const view = runInInjectionContext(injector, () => injectEntityView(states.orders, options));
const firstRows = view.range(0, WINDOW);

const { compare } = new Intl.Collator();
const ORDERS = {
  'a number': { orderBy: 'total', comparator: (a, b) => a.total - b.total },
  text: { orderBy: 'note', comparator: (a, b) => compare(a.note, b.note) },
};
/** One letter is in a third of the notes, and no text at all is in every one. */
const SEARCHES = { 'a third match': 'e', 'all match': '' };

async function compareWith(onArray, given, comparator) {
  const figures = await inTurns({
    array: () => onArray,
    view: () => () => {
      options.set({ ...given });
      return [view.size(), firstRows()];
    },
  });
  const rows = shop.orders.filter(given.where ?? (() => true)).sort(comparator);
  deepStrictEqual([view.size(), firstRows()], [rows.length, rows.slice(0, WINDOW)]);
  return figures;
}

const figures = { where: {}, order: {} };
for (const [by, { orderBy, comparator }] of Object.entries(ORDERS)) {
  for (const [share, text] of Object.entries(SEARCHES)) {
    const where = (order) => order.note.includes(text);
    const filter = () => shop.orders.filter(where);
    figures.where[`by ${by}, ${share}`] = await compareWith(filter, { where, orderBy }, comparator);
  }
  const sort = () => shop.orders.toSorted(comparator);
  figures.order[`by ${by}`] = await compareWith(sort, { orderBy }, comparator);
}
finish(figures);
