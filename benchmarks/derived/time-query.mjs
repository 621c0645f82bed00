// Usage: node --expose-gc time-query.mjs contender join|totals [variant]
import { deepStrictEqual } from 'node:assert';
import { time } from '../collections/timing.mjs';
import { finish, importContender, inTurns, median } from './sample.mjs';
import { below, createShop, CUSTOMERS, expected, word } from './shop.mjs';

const FIRST_READS = 3;
/** A first read that takes longer than this is not repeated. */
const SLOW_MS = 2000;

const [name, query, variant] = process.argv.slice(2);
const { create } = await importContender(name);
const shop = createShop();

let contender;
let read;
const firstReads = [];
while (firstReads.length < FIRST_READS && !(firstReads[0] > SLOW_MS)) {
  contender = create(structuredClone(shop), variant);
  // Loading leaves garbage, which is no part of the read.
  globalThis.gc();
  firstReads.push(time(() => (read = contender[query]())));
}

/** Rows that tie may come in any order, and the window may end among them. */
function check() {
  const [rows, wanted] = [read(), expected[query](shop)];
  const keyOf = (row) => row.name ?? row.total;
  const whole = (list) =>
    list
      .filter((row) => keyOf(row) !== keyOf(wanted.at(-1)))
      .map((row) => JSON.stringify(row))
      .sort();
  deepStrictEqual([rows.map(keyOf), whole(rows)], [wanted.map(keyOf), whole(wanted)]);
}
check();

/** Changes a random row of a contender, and of the plain data that it is checked against. */
const edit = (target, data, table, change) => () => {
  const row = data[table][below(data[table].length)];
  const changes = change();
  Object.assign(row, changes);
  return () => target.update(table, row.id, changes);
};
const newTotal = () => ({ total: below(100_000) });
const newCustomer = () => ({ customerId: `c${below(CUSTOMERS)}` });
const works = {
  edit: edit(contender, shop, 'orders', newTotal),
  reassign: edit(contender, shop, 'orders', newCustomer),
};
if (query === 'join') works.rename = edit(contender, shop, 'customers', () => ({ name: word() }));
if (contender.plain) {
  const plain = create(structuredClone(shop));
  plain.plain();
  works.plainUpdate = edit(plain, structuredClone(shop), 'orders', newTotal);
}

const figures = await inTurns(works);
check();
finish({ firstRead: median(firstReads), ...figures });
