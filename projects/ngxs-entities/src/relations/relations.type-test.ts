import { EntityStateClass, withEntityRelation } from 'ngxs-entities';

interface Line {
  id: string;
  orderId: number;
  giftFor?: string | null;
  tagIds: readonly string[];
  paid: boolean;
  added: Date;
  product: { id: string };
}

declare const LineState: EntityStateClass<Line>;
declare const OrderState: EntityStateClass<{ id: number }, number>;

withEntityRelation(LineState, 'orderId', OrderState);
withEntityRelation(LineState, 'giftFor', LineState, { onRemove: 'clear' });
withEntityRelation(LineState, 'tagIds', OrderState, { onRemove: 'cascade' });
// @ts-expect-error There is no such field.
withEntityRelation(LineState, 'orderID', OrderState);
// @ts-expect-error A boolean is no id.
withEntityRelation(LineState, 'paid', OrderState);
// @ts-expect-error Nor is a Date.
withEntityRelation(LineState, 'added', OrderState);
// @ts-expect-error Nor is a row.
withEntityRelation(LineState, 'product', OrderState);
// @ts-expect-error The target is a state.
withEntityRelation(LineState, 'orderId', Date);
// @ts-expect-error There is no such rule.
withEntityRelation(LineState, 'orderId', OrderState, { onRemove: 'delete' });
