import {
  Add,
  Batch,
  EntityStateClass,
  GoToPage,
  Remove,
  RemoveAll,
  SetLoading,
  Transaction,
  Update,
  WipeEntities,
} from 'ngxs-entities';
import { Undo } from 'ngxs-entities/history';
import { WipeStorage } from 'ngxs-entities/persistence';
import { FetchAll, Save } from 'ngxs-entities/sync';

declare const Orders: EntityStateClass<{ id: number; total: number }, number>;
declare const Notes: EntityStateClass<{ id: string; text: string }>;

class Own {
  static readonly type = '[App] own';
  constructor(readonly payload: number) {}
}

const remove = new Remove(Orders, 1);
const local = [remove, new Update(Notes, 'a', { text: '' }), new RemoveAll(Notes)];

new Transaction([]);
new Transaction([1, 2].map((id) => new Remove(Orders, id)));
new Transaction(local);
new Transaction([remove, new RemoveAll(Notes)] as const);
new Transaction([
  ...local,
  new Add(Orders, { id: 1, total: 2 }),
  new SetLoading(Notes, true),
  new GoToPage(Orders, { next: true }),
  new Batch(Orders, [remove]),
]);

// @ts-expect-error A server write.
new Transaction([new Save(Orders, 1, { total: 2 })]);
// @ts-expect-error A server write among local actions.
new Transaction([remove, new Save(Orders, 1, { total: 2 })]);
// @ts-expect-error A read, beside an action that has no payload.
new Transaction([new RemoveAll(Notes), new FetchAll(Orders)]);
// @ts-expect-error An action of history.
new Transaction([new Undo(Orders)]);
// @ts-expect-error The same among local actions.
new Transaction([...local, new Undo(Orders)]);
// @ts-expect-error An action of persistence.
new Transaction([new WipeStorage(Orders)]);
// @ts-expect-error The same among local actions.
new Transaction([new RemoveAll(Notes), new WipeStorage(Orders)]);
// @ts-expect-error The app's own.
new Transaction([new Own(1)]);
// @ts-expect-error The same among local actions.
new Transaction([remove, new Own(1)]);
// @ts-expect-error A wipe.
new Transaction([remove, new WipeEntities()]);
// @ts-expect-error Another transaction.
new Transaction([remove, new Transaction(local)]);
