import { Remove, Reset, Update } from 'ngxs-entities';
import { Redo, Undo } from 'ngxs-entities/history';
import { Create, Destroy, FetchAll, FetchOne, Save, syncSelectors } from 'ngxs-entities/sync';
import { newFields, patchOf, STATES, Synced, valueAt } from '../app/states';
import { Tab } from '../app/tab';
import { expectWholeCascade } from '../oracle/emissions';
import { Entered } from '../oracle/ledger';
import { expectSame } from '../oracle/violation';
import { nth } from '../random';
import { World } from '../world';
import { act, byUser } from './step';

/** An id of the server's, whether or not the tab has its row. */
const realId = (world: World, state: Synced, pick: number) =>
  nth(world.server.account.ids(state), pick)!;

/** As `realId`, but the rows that the tab is creating come first. */
function anyId(world: World, tab: Tab, state: Synced, pick: number) {
  const temporary = tab
    .rows(state)
    .map((row) => row.id)
    .filter((id) => !(id > 0));
  return nth([...temporary, ...world.server.account.ids(state)], pick)!;
}

/** Dispatches a write. With `offline` it gets a number, and the ledger follows it. */
function write(world: World, tab: Tab, entered: Omit<Entered, 'id'> & { id?: number }) {
  const { state, operation, id, changes } = entered;
  const Action = { create: Create, save: Save, destroy: Destroy }[operation];
  const number = ++world.lastWrite;
  const options = world.settings.offline ? { params: { write: number } } : undefined;
  const customerId = (changes?.customerId ? changes : tab.row(state, id!))?.customerId;
  const args = [id, changes, options].filter((argument) => argument !== undefined);
  const action = act(world, tab, Action, state, ...args);

  const created = tab.store.selectSnapshot(syncSelectors(STATES[state]).createdId(action));
  if (operation === 'create' && created !== undefined) world.secrets.noteTemporaryId(created);
  if (options && tab.running.has(action))
    world.ledger.made(tab, number, { ...entered, id: id ?? (created as number), customerId });
}

const travel = (weight: number, Action: unknown) =>
  byUser(weight, (world, tab, { state }) => {
    world.doubts.timeTraveled(tab);
    world.ledger.timeTraveled(tab);
    act(world, tab, Action, state);
  });

/** What the user does with the synced states. */
export const shopSteps = {
  fetchAll: byUser(6, (world, tab, { state }) => act(world, tab, FetchAll, state)),

  fetchOne: byUser(2, (world, tab, { state, pick }) =>
    act(world, tab, FetchOne, state, realId(world, state, pick), { params: { asked: true } }),
  ),

  create: byUser(4, (world, tab, { state, pick }) => {
    const fields = newFields(() => world.secrets.text('shop'));
    const customerId = world.settings.relation
      ? anyId(world, tab, 'customers', pick)
      : realId(world, 'customers', pick);
    const changes = state === 'orders' ? { ...fields, customerId } : fields;
    write(world, tab, { state, operation: 'create', changes });
  }),

  /** The variant saves the value that is on show. */
  save: byUser(12, (world, tab, { state, pick, path, variant }) => {
    const id = anyId(world, tab, state, pick);
    const value = (variant && valueAt(tab.row(state, id), path)) || world.secrets.text('shop');
    const wasShown = !!tab.row(state, id);
    write(world, tab, { state, operation: 'save', id, changes: patchOf(path, value) });
    if (wasShown)
      expectSame(
        'A pending write shows',
        `${path} of ${state} ${id} in ${tab.name}`,
        valueAt(tab.row(state, id), path),
        value,
      );
  }),

  destroy: byUser(3, (world, tab, { state, pick }) => {
    const id = anyId(world, tab, state, pick);
    const destroy = () => write(world, tab, { state, operation: 'destroy', id });
    if (state === 'orders') return destroy();
    world.doubts.destroyingCustomer(tab, id);
    return expectWholeCascade(world, tab, id, destroy);
  }),

  updateLocally: byUser(3, (world, tab, { state, pick, path }) => {
    const id = realId(world, state, pick);
    world.doubts.editedLocally(tab, [state, id, path]);
    act(world, tab, Update, state, id, patchOf(path, world.secrets.text('shop')));
  }),

  removeLocally: byUser(1, (world, tab, { state, pick }) => {
    const id = realId(world, state, pick);
    world.doubts.editedLocally(tab, [state, id]);
    if (state === 'orders') return act(world, tab, Remove, state, id);
    if (world.settings.relation)
      for (const order of [...tab.rows('orders'), ...world.server.account.tables.orders.values()])
        if (order['customerId'] === id) {
          world.doubts.editedLocally(tab, ['orders', order.id]);
          if (!tab.row('orders', order.id)) world.doubts.raiseUntilShared(['orders', order.id]);
        }
    // The cascade also takes an order that is on its way, whose id is not known yet.
    if (world.settings.relation && world.mayHavePending('orders'))
      world.doubts.editedLocally(tab, ['orders']);
    return expectWholeCascade(world, tab, id, () => act(world, tab, Remove, state, id));
  }),

  resetShop: byUser(0.5, (world, tab, { state }) => {
    world.doubts.editedLocally(tab, [state]);
    world.ledger.reset(state);
    act(world, tab, Reset, state);
  }),

  undoShop: travel(3, Undo),
  redoShop: travel(1, Redo),
};
