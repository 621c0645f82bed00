import { COALESCE_TIME } from '../app/features';
import { checkAtRest } from '../oracle/at-rest';
import { byUser, StepKind } from './step';

/** The browser gets on with its work: a little of it, or all. */
export const waitingSteps = {
  disk: {
    weight: 8,
    async run(world, _tab, { amount }) {
      if (await world.browser.disk.work(amount + 1))
        world.log(`storage runs up to ${amount + 1} tasks`);
    },
  },

  message: {
    weight: 5,
    async run(world, tab) {
      if (await world.browser.channels.deliver(tab.name))
        world.log(`${tab.name} gets a message from a tab`);
    },
  },

  pause: {
    weight: 2,
    run(world) {
      world.log(`${COALESCE_TIME} ms pass`);
      return world.browser.clock.advance(COALESCE_TIME);
    },
  },

  /** The variant leaves time for what the library does when idle, while requests are still open. */
  share: {
    weight: 8,
    async run(world, _tab, { variant }) {
      world.log(`storage and the tabs catch up${variant ? ', and 3 s pass' : ''}`);
      await world.share();
      if (variant) await world.browser.clock.advance(3000);
    },
  },

  /** Later writes would hide many a fault from a check that came only at the end. */
  rest: byUser(1.5, async (world) => {
    world.log('everything is answered and delivered');
    await world.settle();
    await checkAtRest(world);
  }),
} satisfies Record<string, StepKind>;
