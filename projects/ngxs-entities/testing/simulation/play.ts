import { ClearHistory } from 'ngxs-entities/history';
import { FetchAll } from 'ngxs-entities/sync';
import { AREAS, STATES } from './app/states';
import { Browser } from './browser/browser';
import { endOfTask } from './browser/clock';
import { checkAtRest } from './oracle/at-rest';
import { Violation } from './oracle/violation';
import { nth } from './random';
import { Script, STEPS } from './script';
import { addNote } from './steps/notes';
import { TAB_NAMES } from './steps/session';
import { World } from './world';

export interface Result {
  /** What happened, in words. */
  readonly story: string[];
  readonly violation?: Violation;
}

/** Runs a script in a browser of its own. */
export async function play({ seed, settings, steps }: Script): Promise<Result> {
  const story: string[] = [];
  const browser = new Browser(seed);
  const world = new World(settings, browser, (line) => story.push(line));
  try {
    await setUp(world);
    story.length = 0;
    for (const step of steps) {
      if (!world.awake.length) world.thaw(world.tabs[0]);
      await STEPS[step.kind].run(world, nth(world.awake, step.tab)!, step);
      await world.tick();
    }
    world.log('everything is answered and delivered');
    await world.settle();
    await checkAtRest(world);
    await world.tick();
    return { story };
  } catch (error: any) {
    const violation =
      error instanceof Violation ? error : new Violation('Nothing throws', error?.stack ?? error);
    return { story, violation };
  } finally {
    // An error in tearing down must not hide the result, nor leave the globals virtual.
    for (const tab of world.tabs) world.verify(() => tab.close());
    await endOfTask();
    browser.close();
  }
}

/** Every tab has customers 1 and 2, orders 1 and 2, and notes 1 to 3, all stored and with no history. */
async function setUp(world: World) {
  for (const name of TAB_NAMES.slice(0, world.settings.tabs)) await world.open(name);
  await world.share();
  await world.tick();
  const [tab] = world.tabs;
  for (const state of AREAS.shop) tab.dispatch(new FetchAll(STATES[state]));
  for (let count = 0; count < 3; count++) addNote(world, tab, false);
  tab.dispatch(new ClearHistory(STATES.notes));
  world.notes.clearHistory();
  await world.settle();
}
