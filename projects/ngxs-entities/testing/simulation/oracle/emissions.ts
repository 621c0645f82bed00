import { rowsIn, Tab } from '../app/tab';
import { World } from '../world';
import { expectSame } from './violation';

const idsIn = (root: unknown, state: 'invoices' | 'payments') =>
  rowsIn(root, state)
    .map((row) => row.id)
    .sort();

/** Checks every state that a subscriber of this tab sees. */
export function watchEmissions(world: World, tab: Tab) {
  tab.store
    .select((root: any) => root)
    .subscribe((root) =>
      world.verify(() => {
        if (world.signingOut) return;
        if (world.secrets.anyWiped)
          world.secrets.expectNothingWiped(tab.name, JSON.stringify(root));
        expectSame(
          'No Transaction or cascade is half done',
          `the list of payments in ${tab.name}, which has one for each invoice,`,
          idsIn(root, 'payments'),
          idsIn(root, 'invoices'),
        );
      }),
    );
}

/**
 * Checks that the customer's orders go, or come back, in the same emission as the customer. This holds
 * only for a deliberate removal: a fetch may leave a reference dangling.
 */
export function expectWholeCascade(world: World, tab: Tab, customerId: number, act: () => void) {
  if (!world.settings.relation) return act();
  const seen: { customer: boolean; orders: number[] }[] = [];
  const subscription = tab.store
    .select((root: any) => root)
    .subscribe((root) =>
      seen.push({
        customer: rowsIn(root, 'customers').some((row) => row.id === customerId),
        orders: rowsIn(root, 'orders')
          .filter((row) => row['customerId'] === customerId)
          .map((row) => row.id),
      }),
    );
  act();
  subscription.unsubscribe();

  const [first, last] = [seen[0], seen.at(-1)!];
  if (first.customer === last.customer) return;
  for (const { customer, orders } of seen)
    expectSame(
      'No Transaction or cascade is half done',
      `the list of customer ${customerId}'s orders in ${tab.name}`,
      orders,
      customer === first.customer ? first.orders : customer ? last.orders : [],
    );
}
