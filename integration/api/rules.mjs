// The fields that a client may write. A rule gives a message if the value is wrong.

const STATUSES = ['open', 'shipped', 'paid', 'cancelled'];

const text = (value) =>
  (typeof value !== 'string' || !value.trim() || value.length > 80) && 'Enter 1 to 80 characters.';

const between = (least, most) => (value) =>
  !(Number.isInteger(value) && value >= least && value <= most) &&
  `Enter a whole number from ${least} to ${most}.`;

const rowOf = (name, message) => (id, tables) => !tables[name].has(id) && message;

function reference(value, tables, id) {
  if (typeof value !== 'string' || !/^PO-\d{1,8}$/.test(value)) return 'Use the form PO-12345.';
  const other = [...tables.orders.values()].find((order) => order.reference === value);
  return other && other.id !== id && `Order ${other.id} already has this reference.`;
}

function date(value) {
  const isDay = typeof value === 'string' && new Date(value).toJSON()?.slice(0, 10) === value;
  return !isDay && 'Enter a date.';
}

export const RULES = {
  customers: { name: text, city: text },
  orders: {
    customerId: rowOf('customers', 'Choose a customer.'),
    reference,
    status: (value) => !STATUSES.includes(value) && `Choose one of: ${STATUSES.join(', ')}.`,
    date,
  },
  lines: {
    orderId: rowOf('orders', 'There is no such order.'),
    productId: rowOf('products', 'Choose a product.'),
    quantity: between(1, 999),
    price: between(0, 10_000_000),
  },
};
