import { WipeEntities } from 'ngxs-entities';
import { WipeStorage } from 'ngxs-entities/persistence';
import { areasOf } from '../app/features';
import { Area, AREAS, STATES } from '../app/states';
import { Tab } from '../app/tab';
import { show, Violation } from '../oracle/violation';
import { World } from '../world';
import { byUser } from './step';

export const TAB_NAMES = ['A', 'B', 'C'];

function signOut(world: World, tab: Tab, areas: Area[], wipes: object[]) {
  // No tab can obey a wipe that it does not hear of.
  for (const one of world.tabs) if (!one.page.getsMessages) world.thaw(one);
  world.signingOut = areas;
  // The user's socket closes. What has come through it may still wait in `coalesce`.
  if (areas.includes('shop')) world.pushes.dropAll();
  for (const wipe of wipes)
    tab.dispatch(wipe, (error) =>
      world.verify(() => {
        throw new Violation('A wipe succeeds', show(error));
      }),
    );
}

/** Tabs and users come and go. */
export const sessionSteps = {
  reload: byUser(4, async (world, tab) => {
    world.log(`${tab.name} saves and reloads`);
    await world.close(tab);
    await world.tick();
    await world.open(tab.name);
  }),

  closeOrOpen: byUser(1, async (world, tab) => {
    const closed = TAB_NAMES.slice(0, world.settings.tabs).find(
      (name) => !world.tabs.some((open) => open.name === name),
    );
    if (closed) {
      world.log(`${closed} opens`);
      await world.open(closed);
    } else if (tab !== world.tabs[0]) {
      world.log(`${tab.name} saves and closes`);
      await world.close(tab);
      world.doubts.closing([], world.pushes.unsubscribe(tab));
    }
  }),

  wipe: byUser(1.5, (world, tab, { variant, amount }) => {
    if (world.settings.wipeEntities && amount % 3) {
      world.log(`${tab.name}: WipeEntities()`);
      return signOut(world, tab, areasOf(world.settings), [new WipeEntities()]);
    }
    const area = variant ? 'notes' : 'shop';
    world.log(`${tab.name}: WipeStorage of ${AREAS[area].join(' and ')}`);
    signOut(
      world,
      tab,
      [area],
      AREAS[area].map((state) => new WipeStorage(STATES[state])),
    );
  }),
};
