import { newFields, Row, Synced } from '../app/states';
import { Settings } from '../settings';

export interface Change {
  readonly state: Synced;
  readonly id: number;
  /** The row after the change, and the part of it that was written. A deletion has neither. */
  readonly row?: Row;
  readonly written?: Row;
}

/** One user's rows on the server. Every user has rows 1 and 2, so a stray write finds a target. */
export class Account {
  readonly tables = { customers: new Map<number, Row>(), orders: new Map<number, Row>() };
  private readonly lastId = { customers: 0, orders: 0 };

  constructor(
    private readonly settings: Settings,
    text: () => string,
  ) {
    for (const customerId of [1, 2]) {
      this.create('customers', newFields(text));
      this.create('orders', { ...newFields(text), customerId });
    }
  }

  /** Every id that has been given out, whether or not its row is still there. */
  ids(state: Synced) {
    return Array.from({ length: this.lastId[state] }, (_, at) => at + 1);
  }

  /** Whether a save names another version than the row has. Only with `offline` is that refused. */
  conflicts(state: Synced, id: number, { rev }: any) {
    const row = this.tables[state].get(id);
    return this.settings.offline && !!row && rev !== undefined && rev !== row['rev'];
  }

  // Each write returns what it changed, the row that it names first. A refused one changes nothing.

  create(state: Synced, fields: any): Change[] {
    const { customerId } = fields;
    const orphan = customerId != null && !this.tables.customers.has(customerId);
    if (orphan && this.settings.relation) return [];
    return this.write(state, ++this.lastId[state], fields);
  }

  save(state: Synced, id: number, changes: object): Change[] {
    return this.tables[state].has(id) ? this.write(state, id, changes) : [];
  }

  destroy(state: Synced, id: number): Change[] {
    if (!this.tables[state].delete(id)) return [];
    const cascades = state === 'customers' && this.settings.relation;
    const orders = [...this.tables.orders.values()].filter(
      (order) => cascades && order.customerId === id,
    );
    const follow = ({ id }: Row) =>
      this.settings.clear
        ? this.save('orders', id, { customerId: null })
        : this.destroy('orders', id);
    return [{ state, id }, ...orders.flatMap(follow)];
  }

  private write(state: Synced, id: number, fields: any): Change[] {
    const before = this.tables[state].get(id);
    const written = {
      ...fields,
      id,
      ...(this.settings.version && { rev: (before?.['rev'] ?? 0) + 1 }),
    };
    const row = { ...before, ...written, details: { ...before?.['details'], ...fields.details } };
    this.tables[state].set(id, row);
    return [{ state, id, row, written }];
  }
}
