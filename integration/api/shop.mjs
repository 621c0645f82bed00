import { Problem } from './problem.mjs';
import { RULES } from './rules.mjs';
import { seed } from './seed.mjs';

/** What goes when a row is deleted: the table, and its field that names the row. */
const CHILDREN = { customers: ['orders', 'customerId'], orders: ['lines', 'orderId'] };

/** The database, in memory. It tells `publish(topic, event)` of each change. */
export class Shop {
  #tables = Object.create(null);
  #lastIds = {};
  #publish;
  // Browsers keep rows, and never go back to a lower version. So a restart must count on from higher.
  #version = Date.now();

  constructor(publish) {
    this.#publish = publish;
    for (const [name, rows] of Object.entries(seed())) {
      this.#tables[name] = new Map(rows.map((row) => [row.id, row]));
      this.#lastIds[name] = rows.length;
      for (const row of rows) row.version = this.#version;
    }
    for (const line of this.#tables.lines.values()) this.#addToTotal(line, 1);
  }

  /** The rows that match a query, in its order. */
  list(name, { q = '', customerId, orderId, sort = 'id', direction }) {
    const orderOf = (row) => this.#tables.orders.get(row.orderId) ?? row;
    const customerOf = (row) => this.#tables.customers.get(row.customerId)?.name;
    const textOf = (row) => [row.id, row.name, row.reference, customerOf(row)].join('\n');
    const keyOf = sort === 'customer' ? customerOf : (row) => row[sort];
    const search = q.trim().toLowerCase();

    const rows = [...this.#table(name).values()]
      .filter((row) => !orderId || row.orderId === Number(orderId))
      .filter((row) => !customerId || orderOf(row).customerId === Number(customerId))
      .filter((row) => !search || textOf(row).toLowerCase().includes(search))
      .sort((a, b) => (keyOf(a) > keyOf(b)) - (keyOf(a) < keyOf(b)));
    return direction === 'descending' ? rows.reverse() : rows;
  }

  get(name, id) {
    const row = this.#table(name).get(id);
    if (!row) throw new Problem(404, 'It does not exist, or has been deleted.');
    return row;
  }

  create(name, body) {
    const fields = this.#validate(name, body);
    const total = name === 'orders' ? { total: 0 } : {};
    return this.#put(name, { id: ++this.#lastIds[name], ...fields, ...total });
  }

  save(name, id, changes) {
    const row = this.get(name, id);
    if (changes.version !== undefined && changes.version !== row.version) {
      throw new Problem(409, 'Somebody else has changed it since.');
    }
    return this.#put(name, { ...row, ...this.#validate(name, { ...row, ...changes }, id) });
  }

  destroy(name, id) {
    this.#rules(name);
    const row = this.get(name, id);
    this.#remove(name, new Set([id]));
    // Clients know which rows go with it, so they are told of this one only.
    this.#publish(`${name}.removed`, { id });
    if (name === 'lines') this.#publish('orders.saved', this.#addToTotal(row, -1));
  }

  #table(name) {
    if (!this.#tables[name]) throw new Problem(404, `There is no collection named ${name}.`);
    return this.#tables[name];
  }

  #rules(name) {
    this.#table(name);
    if (RULES[name]) return Object.entries(RULES[name]);
    throw new Problem(405, `The ${name} can only be read.`, { headers: { Allow: 'GET' } });
  }

  /** The fields of a row that a client may write, if they all pass. */
  #validate(name, row, id) {
    const [fields, errors] = [{}, {}];
    for (const [field, rule] of this.#rules(name)) {
      const message = rule(row[field], this.#tables, id);
      if (message) errors[field] = message;
      fields[field] = row[field];
    }
    const messages = Object.values(errors);
    if (messages.length) throw new Problem(422, messages.join(' '), { errors });
    return fields;
  }

  #put(name, fields) {
    const before = this.#tables[name].get(fields.id);
    const row = { ...fields, version: ++this.#version };
    this.#tables[name].set(row.id, row);
    this.#publish(`${name}.saved`, row);
    if (name === 'lines') {
      const orders = new Set([before && this.#addToTotal(before, -1), this.#addToTotal(row, 1)]);
      for (const order of orders) if (order) this.#publish('orders.saved', order);
    }
    return row;
  }

  /** The order keeps its version, or an edit of a line would conflict with one of its order. */
  #addToTotal({ orderId, price, quantity }, sign) {
    const order = this.#tables.orders.get(orderId);
    order.total = (order.total ?? 0) + sign * price * quantity;
    return order;
  }

  #remove(name, ids) {
    for (const id of ids) this.#tables[name].delete(id);
    if (!CHILDREN[name]) return;
    const [child, field] = CHILDREN[name];
    const rows = [...this.#tables[child].values()].filter((row) => ids.has(row[field]));
    this.#remove(child, new Set(rows.map(({ id }) => id)));
  }
}
