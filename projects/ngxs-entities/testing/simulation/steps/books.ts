import { Add, Remove, Transaction } from 'ngxs-entities';
import { Redo, Undo } from 'ngxs-entities/history';
import { STATES } from '../app/states';
import { expectSame } from '../oracle/violation';
import { nth } from '../random';
import { act, byUser, StepKind } from './step';

const { invoices, payments } = STATES;

const onBooks = (weight: number, run: StepKind['run']) =>
  byUser(weight, (world, tab, choices) => world.settings.transaction && run(world, tab, choices));

/** Changes to two states at once. `watchEmissions` sees to it that no tab ever shows half of one. */
export const bookSteps = {
  /** The variant adds its payment twice, so all of it must fail. */
  book: onBooks(5, (world, tab, { variant }) => {
    const id = ++world.lastLocalId;
    const title = world.secrets.text('books');
    const pay = () => new Add(payments, { id, invoiceId: id, title });
    world.log(
      `${tab.name}: a Transaction adds invoice ${id} and its payment${variant ? ', twice' : ''}`,
    );
    tab.dispatch(
      new Transaction([new Add(invoices, { id, title }), pay(), ...(variant ? [pay()] : [])]),
    );
    expectSame(
      'A Transaction is all or nothing',
      `whether invoice ${id} is there`,
      !!tab.row('invoices', id),
      !variant,
    );
  }),

  cancel: onBooks(3, (world, tab, { pick, variant }) => {
    const id: any = nth(tab.rows('invoices'), pick)?.id;
    if (id === undefined) return;
    if (world.settings.relation && !variant) return void act(world, tab, Remove, 'invoices', id);
    world.log(`${tab.name}: a Transaction removes invoice ${id} and its payment`);
    tab.dispatch(new Transaction([new Remove(payments, id), new Remove(invoices, id)]));
  }),

  undoBooks: onBooks(3, (world, tab, { variant }) =>
    act(world, tab, Undo, variant && world.settings.sharedHistory ? 'payments' : 'invoices'),
  ),

  redoBooks: onBooks(1, (world, tab) => act(world, tab, Redo, 'invoices')),
};
