import { entityJoin, entityTotals, entityView } from 'ngxs-entities';
import { CustomerState, LineState, OrderState, ProductState } from './states';

export const ordersWithCustomer = entityJoin(OrderState, {
  customer: { one: CustomerState, by: 'customerId' },
});
export const linesWithProduct = entityJoin(LineState, {
  product: { one: ProductState, by: 'productId' },
});

const sold = entityView(OrderState, { where: (order) => order.status !== 'cancelled' });
const byCustomer = entityTotals(sold, 'customerId', { revenue: { sum: 'total' } });
const named = entityJoin(byCustomer, { customer: { one: CustomerState, by: 'id' } });
const byStatus = entityTotals(OrderState, 'status', { revenue: { sum: 'total' } });

const largestFirst = { orderBy: { key: 'revenue', direction: 'desc' } } as const;
export const revenueByCustomer = entityView(named, largestFirst);
export const revenueByStatus = entityView(byStatus, largestFirst);
