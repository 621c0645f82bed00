import { Sample } from '../shell/code-sample';

export const samples: Sample[] = [
  {
    file: 'orders/data/providers.ts',
    code: `
withEntityPersistence(state, { database: 'shop' }),
withEntitySync(state, { url, version: 'version'… }),
…
withEntityRelation(LineState, 'orderId', OrderState, …),
withEntityHistory([CustomerState, OrderState, LineState], …),`,
  },
  {
    file: 'orders/new-order.ts',
    code: `
readonly orders = injectEntitySync(OrderState);
readonly lines = injectEntitySync(LineState);
…
const { id } = this.orders.create({ ...this.draft, date });
…this.lines.create({ ...item, orderId: id, … });`,
  },
];
