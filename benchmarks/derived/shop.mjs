// The data of this suite, and plain code that says what each reading must give.
export const ORDERS = 100_000;
export const CUSTOMERS = 10_000;
export const WINDOW = 50;

let seed = 1;
/** A seeded whole number below `limit`. */
export const below = (limit) => (seed = (seed * 48_271) % 2_147_483_647) % limit;
/** Lower-case letters only, which all contenders sort alike. */
export const word = () => String.fromCharCode(...Array.from({ length: 10 }, () => 97 + below(26)));

/** Each customer has ten orders, which lie far apart. */
export function createShop() {
  const customers = Array.from({ length: CUSTOMERS }, (_, at) => ({ id: `c${at}`, name: word() }));
  const orders = Array.from({ length: ORDERS }, (_, at) => ({
    id: `o${at}`,
    customerId: `c${(at * 7919) % CUSTOMERS}`,
    total: below(100_000),
    note: word(),
  }));
  return JSON.parse(JSON.stringify({ customers, orders }));
}

export const expected = {
  join({ customers, orders }) {
    const names = new Map(customers.map(({ id, name }) => [id, name]));
    return orders
      .map(({ customerId, total }) => ({ name: names.get(customerId), total }))
      .sort((a, b) => a.name.localeCompare(b.name))
      .slice(0, WINDOW);
  },
  totals({ orders }) {
    const sums = new Map();
    for (const { customerId, total } of orders)
      sums.set(customerId, (sums.get(customerId) ?? 0) + total);
    return [...sums.values()]
      .sort((a, b) => b - a)
      .slice(0, WINDOW)
      .map((total) => ({ total }));
  },
};
