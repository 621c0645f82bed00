import { AREAS, PATHS, Row, valueAt } from '../app/states';
import { Failure, Tab } from '../app/tab';
import { nth } from '../random';
import { describeRequest, Request } from '../server/server';
import { World } from '../world';
import { answer, networkSteps } from './network';
import { shopSteps } from './shop';
import { byUser, Choices, StepKind } from './step';

/** Longer than a tab may keep a write to itself without renewing its lease. */
const PAST_A_LEASE = 12_000;
/** Longer than a deleted row is remembered. */
const SLEEP = 3_600_000;

const ifOffline = ({ weight, run }: StepKind): StepKind => ({
  weight,
  run: (world, tab, choices) => world.settings.offline && run(world, tab, choices),
});

/** A retry or dismissal of a create also takes the orders that failed for want of that customer. */
function onFailure(world: World, tab: Tab, { pick }: Choices, verb: 'retry' | 'dismiss') {
  const all = AREAS.shop.flatMap((state) =>
    tab.failures(state).map((one) => [state, one] as const),
  );
  const [state, failure] = nth(all, pick) ?? [];
  if (!state || !failure) return;
  const dependsOnIt = ({ changes, error }: Failure) =>
    failure.operation === 'create' &&
    error.code === 'CREATE_FAILED' &&
    changes?.['customerId'] === failure.id;

  world.log(`${tab.name}: ${verb} of the ${failure.operation} of ${state} ${failure.id}`);
  if (verb === 'retry' && failure.operation === 'destroy' && state === 'customers')
    world.doubts.destroyingCustomer(tab, failure.id);
  tab.withSync(state, (sync) => sync[verb](failure))?.catch(() => undefined);
  for (const [state, one] of all) {
    if ((one !== failure && !dependsOnIt(one)) || tab.failures(state).includes(one)) continue;
    const { operation, id, changes, params } = one;
    world.ledger.forgive(state, one);
    if (verb === 'retry')
      world.ledger.made(tab, params?.['write'] as number, { state, operation, id, changes });
  }
}

/** A mishap to a write that is on its way. That is seldom so by chance, so the step sees to it. */
const onWrite = (
  weight: number,
  run: (world: World, tab: Tab, request: Request, choices: Choices) => unknown,
) =>
  byUser(weight, async (world, tab, choices) => {
    const writes = () => world.server.awaited.filter(({ key }) => key);
    if (!writes().length) {
      await shopSteps[choices.amount % 3 ? 'save' : 'create'].run(world, tab, choices);
      await world.tick();
      await store(world);
    }
    const request = nth(writes(), choices.amount);
    if (request) await run(world, tab, request, choices);
  });

async function store(world: World) {
  if (await world.browser.disk.work(500)) world.log('storage does all that it can');
}

function loseReply(world: World, request: Request, { manner, variant }: Choices) {
  world.log(`the server handles ${describeRequest(request)}, and the reply is lost`);
  world.server.handle(request, manner);
  world.server.fail(request, variant ? 504 : 0);
}

const steps = {
  /** A write leaves only when it is stored and leased, which takes storage many tasks. */
  store: { weight: 12, run: store },

  /** The server is slow, so the tab tries again while the first attempt is in progress. */
  timeOut: onWrite(3, async (world, _tab, request, { variant }) => {
    world.log(`the server starts on ${describeRequest(request)}, which times out`);
    world.server.begin(request);
    world.server.fail(request, 0);
    if (variant) return;
    await world.pass(1000);
    for (const repeat of world.server.awaited.filter(({ key }) => key === request.key))
      answer(world, repeat, 'whole');
  }),

  refuse: onWrite(5, (world, _tab, request) => answer(world, request, 'refuse')),

  /** With the variant, the request is still on its way when the tab hears that it has failed. */
  fail: {
    weight: 4,
    run(world, _tab, { amount, pick, variant }) {
      const request = nth(world.server.awaited, pick);
      if (!request) return;
      const status = nth([0, 0, 500, 503, 429, 401], amount)!;
      world.log(
        `${describeRequest(request)} fails with ${status}${variant ? ', and goes on' : ''}`,
      );
      world.server.fail(request, status, variant);
    },
  },

  loseReply: onWrite(5, (world, _tab, request, choices) => loseReply(world, request, choices)),

  /** The reply that the server keeps for the key is out of date before it is first heard. */
  outdateReply: onWrite(4, async (world, tab, request, choices) => {
    loseReply(world, request, choices);
    await world.tick();
    const { state, body, id = (request.outcome!.reply as Row | undefined)?.id ?? 1 } = request;
    const path = PATHS.find((one) => valueAt(body, one)) ?? choices.path;
    await networkSteps.otherUser.run(world, tab, { ...choices, state, path, pick: id - 1 });
    await world.tick();
    for (const one of world.awake) networkSteps.push.run(world, one, { ...choices, variant: true });
  }),

  outage: {
    weight: 3,
    run(world, tab, { amount, variant }) {
      const { server } = world;
      const ending = server.outage;
      server.outage = ending === undefined ? nth([0, 0, 503, 401], amount) : undefined;
      if (ending === undefined) return world.log(`all requests fail with ${server.outage}`);
      world.log(`the outage ends${variant ? ' unnoticed' : ''}`);
      if (variant) return;
      if (ending === 401) tab.resume();
      if (ending === 0) for (const one of world.awake) one.comeOnline();
    },
  },

  resume: byUser(3, (world, tab) => {
    world.log(`${tab.name} resumes`);
    tab.resume();
  }),

  /** The first tab always comes back, so that every push reaches somebody. */
  kill: byUser(4, async (world, _tab, { amount, pick, variant }) => {
    const tab = world.victim(pick);
    const reopens = amount % 3 > 0 || tab === world.tabs[0];
    world.log(
      `${tab.name} is killed${variant ? ' with its commits' : ''}${reopens ? ', and opens again' : ''}`,
    );
    await world.kill(tab, variant);
    await world.tick();
    if (reopens) await world.open(tab.name);
    else world.doubts.closing([], world.pushes.unsubscribe(tab));
  }),

  freeze: byUser(4, async (world, _tab, { pick, amount }) => {
    const [tab, isTold] = [world.victim(pick), amount < 6];
    if (tab.page.state === 'awake') {
      world.log(`${tab.name} is frozen${isTold ? '' : ' without being told'}`);
      world.hadFreeze = true;
      await tab.freeze(isTold);
    }
    if (amount % 2) await world.pass(PAST_A_LEASE);
  }),

  thaw: { weight: 2, run: (world, _tab, { pick }) => world.thaw(nth(world.frozen, pick)) },

  wait: byUser(4, (world, _tab, { amount }) => world.pass(amount % 2 ? PAST_A_LEASE : 1000)),

  sleep: byUser(0.7, async (world) => {
    await world.share();
    world.log('the computer sleeps for an hour');
    world.browser.clock.now += SLEEP;
  }),

  retry: byUser(6, (world, tab, choices) => onFailure(world, tab, choices, 'retry')),
  dismiss: byUser(1.5, (world, tab, choices) => onFailure(world, tab, choices, 'dismiss')),
} satisfies Record<string, StepKind>;

/** What goes wrong with networks and tabs, and what the user does about it. */
export const offlineSteps = Object.fromEntries(
  Object.entries(steps).map(([name, step]) => [name, ifOffline(step)]),
) as Record<keyof typeof steps, StepKind>;
