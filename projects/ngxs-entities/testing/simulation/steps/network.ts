import { newFields, patchOf } from '../app/states';
import { expectWholeCascade } from '../oracle/emissions';
import { expectSame, show } from '../oracle/violation';
import { nth } from '../random';
import { describeRequest, Manner, Request } from '../server/server';
import { World } from '../world';
import { byUser, StepKind } from './step';

export function answer(world: World, request: Request, manner: Manner) {
  const { tab, state, operation, id, account } = request;
  const model = () => tab.store.snapshot()[state];
  const send = () => world.server.answer(request, manner);
  world.server.handle(request, manner);
  world.log(`the answer to ${describeRequest(request)} arrives: ${show(request.outcome)}`);

  if (request.subscriber.closed) send();
  else if (account !== world.server.account) {
    const before = model();
    send();
    expectSame(
      'Nothing outlives a wipe',
      `${state} after an answer to the last user`,
      model(),
      before,
    );
  } else if (operation === 'destroy' && state === 'customers')
    expectWholeCascade(world, tab, id!, send);
  else send();
}

/** What the server, and another user of it, do in their own time. */
export const networkSteps = {
  handle: {
    weight: 10,
    run(world, _tab, { amount, manner }) {
      const request = nth(
        world.server.requests.filter(({ outcome }) => !outcome),
        amount,
      );
      if (!request) return;
      world.log(
        `the server ${manner === 'refuse' ? 'refuses' : 'handles'} ${describeRequest(request)}`,
      );
      world.server.handle(request, manner);
    },
  },

  answer: {
    weight: 16,
    run(world, _tab, { amount, manner }) {
      const request = nth(
        world.server.requests.filter(({ tab }) => tab.page.state !== 'frozen'),
        amount,
      );
      if (request) answer(world, request, manner);
    },
  },

  push: {
    weight: 10,
    run(world, tab, { variant }) {
      for (let count = variant ? 3 : 1; count; count--) {
        const push = world.pushes.deliver(tab);
        if (push) world.log(`${tab.name} is pushed ${push}`);
      }
    },
  },

  otherUser: byUser(4, (world, _tab, { state, pick, path, amount }) => {
    const { account } = world.server;
    const id = nth(account.ids(state), pick)!;
    const text = () => world.secrets.text('shop');
    const changes =
      amount % 6 === 5
        ? account.destroy(state, id)
        : amount % 6 === 4
          ? account.create(state, {
              ...newFields(text),
              ...(state === 'orders' && { customerId: 1 }),
            })
          : account.save(state, id, patchOf(path, text()));
    for (const { state, id, written } of changes)
      world.log(
        `another user ${written ? `writes ${JSON.stringify(written)} to` : 'deletes'} ${state} ${id}`,
      );
    world.serverChanged(changes);
  }),
} satisfies Record<string, StepKind>;
