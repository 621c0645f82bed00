import { statesOf } from '../app/features';
import { AREAS, PATHS, valueAt } from '../app/states';
import { rowsIn, Tab } from '../app/tab';
import { World } from '../world';
import { withCode } from './ledger';
import { checkLists } from './lists';
import { expectSame, show } from './violation';

/** What must hold once nothing is under way. */
export async function checkAtRest(world: World) {
  const stored = await world.browser.disk.contents();
  world.secrets.expectNothingWiped('storage', stored);
  // A stored write names its row by that id.
  if (!world.settings.offline) world.secrets.expectNoTemporaryId('storage', stored);

  const fresh = await world.open('a new tab');
  await world.share();
  for (const tab of world.tabs) {
    checkEnded(tab);
    if (world.settings.offline) checkFailures(world, tab, fresh);
    checkAgainstServer(world, tab);
    checkLists(world, tab);
    world.notes.check(tab);
    for (const state of statesOf(world.settings)) {
      const what = `${state} in ${tab.name}`;
      expectSame('Every tab equals storage', what, tab.rows(state), fresh.rows(state));
      if (world.settings.plugin)
        expectSame(
          'Plugins see every write',
          `the plugin's copy of ${what}`,
          rowsIn(tab.keptByPlugin, state),
          tab.rows(state),
        );
    }
  }
  await world.close(fresh);
  world.pushes.unsubscribe(fresh);
}

function checkEnded(tab: Tab) {
  const rule = 'Everything ends';
  expectSame(
    rule,
    `what ${tab.name} still runs`,
    [...tab.running].map((action) => action.constructor.name),
    [],
  );
  for (const state of AREAS.shop) {
    expectSame(rule, `pendingIds of ${state} in ${tab.name}`, tab.pendingIds(state), []);
    expectSame(
      rule,
      `loading of ${state} in ${tab.name}`,
      tab.store.snapshot()[state].loading,
      false,
    );
  }
}

function checkFailures({ ledger }: World, tab: Tab, fresh: Tab) {
  ledger.check(tab);
  for (const state of AREAS.shop) {
    const [own, stored] = [tab, fresh].map((one) =>
      one
        .failures(state)
        .map((failure) => show(withCode(failure)))
        .sort(),
    );
    expectSame('Every tab equals storage', `the failures of ${state} in ${tab.name}`, own, stored);
  }
}

function checkAgainstServer({ server, doubts }: World, tab: Tab) {
  const rule = 'Every tab equals the server';
  for (const state of AREAS.shop) {
    const given = server.account.ids(state);
    const invented = tab.rows(state).filter((row) => !given.includes(row.id));
    expectSame(rule, `what ${tab.name} has of ${state} that never existed`, invented, []);

    for (const id of given.filter((id) => doubts.isOwed([state, id]))) {
      const [shown, truth] = [tab.row(state, id), server.account.tables[state].get(id)];
      expectSame(rule, `whether ${tab.name} has ${state} ${id}`, !!shown, !!truth);
      // Not `rev`: an empty reply does not tell it.
      for (const path of [...PATHS, 'customerId'].filter((path) =>
        doubts.isOwed([state, id, path]),
      ))
        expectSame(
          rule,
          `${path} of ${state} ${id} in ${tab.name}`,
          valueAt(shown, path),
          valueAt(truth, path),
        );
    }
  }
}
