import { Sample } from '../shell/code-sample';

export const samples: Sample[] = [
  {
    file: 'orders/data/providers.ts',
    code: `
withEntityPersistence(state, { database: 'shop' }),
withEntitySync(state, { url, …, offline: true }),
…
withEntityRelation(LineState, 'orderId', OrderState, …),
withEntityRelation(OrderState, 'customerId', …),
withEntityHistory([…], { server: true }),`,
  },
  {
    file: 'orders/new-order.ts',
    code: `
readonly orders = injectEntitySync(OrderState);
readonly lines = injectEntitySync(LineState);
…
const { id: orderId } = this.orders.create({ … });
…
this.lines.create({ orderId, …, quantity });`,
  },
];
