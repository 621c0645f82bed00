import { Invalidate } from 'ngxs-entities/sync';
import { Screen, ScreenSpec } from '../app/screen';
import { nth } from '../random';
import { act, byUser } from './step';

const KINDS = ['whole', 'whole', 'page', 'infinite', 'cursors', 'one'] as const;

const onScreen = (weight: number, verb: string, run: (screen: Screen, all: Screen[]) => void) =>
  byUser(weight, (world, tab, { amount }) => {
    const screen = nth(tab.screens, amount);
    if (!screen) return;
    world.log(`${tab.name} ${verb} ${screen.key}`);
    tab.run(() => run(screen, tab.screens));
  });

/** What the user does with lists from the server. */
export const listSteps = {
  openList: byUser(14, (world, tab, { state, amount, pick, path, manner, variant }) => {
    const kind = nth(KINDS, amount)!;
    const spec: ScreenSpec = {
      state,
      kind,
      staleTime: variant ? 0 : Infinity,
      ...(kind === 'one'
        ? { at: nth(world.server.account.ids(state), pick) }
        : { filtered: path !== 'details.size', where: manner !== 'part' && manner !== 'empty' }),
      ...(kind === 'page' && { at: pick % 2 }),
    };
    const { key } = tab.openScreen(spec);
    world.log(
      `${tab.name} opens ${key}${spec.where ? ' with where' : ''}, fresh for ${spec.staleTime}`,
    );
  }),

  closeList: onScreen(3, 'closes', (screen, all) => all.splice(all.indexOf(screen), 1)[0].close()),
  loadMore: onScreen(5, 'scrolls', ({ list }) => list.loadMore?.()),
  reloadList: onScreen(1, 'reloads', ({ list }) => list.reload()),
  invalidate: byUser(1, (world, tab, { state }) => act(world, tab, Invalidate, state)),

  comeOnline: byUser(1, (world, tab) => {
    world.log(`${tab.name} is back online`);
    tab.comeOnline();
  }),

  endBurst: byUser(6, (world) => {
    world.log('50 ms pass');
    return world.browser.clock.advance(50);
  }),
};
