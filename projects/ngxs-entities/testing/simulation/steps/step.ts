import { Path, StateName, STATES, Synced } from '../app/states';
import { Tab } from '../app/tab';
import { Manner } from '../server/server';
import { World } from '../world';

/** The random choices of one step. Each kind of step takes those that it needs. */
export interface Choices {
  readonly state: Synced;
  readonly path: Path;
  readonly manner: Manner;
  /** Picks a row or a request. It is mostly small, so that steps meet on one row. */
  readonly pick: number;
  readonly amount: number;
  /** Takes the less usual form of the step. */
  readonly variant: boolean;
}

export interface StepKind {
  /** How often it is chosen, beside the other kinds. */
  readonly weight: number;
  /** It logs what it does, and does nothing where it makes no sense. */
  run(world: World, tab: Tab, choices: Choices): unknown;
}

/** Something that the user does, which waits for a sign-out to end. */
export const byUser = (weight: number, run: StepKind['run']): StepKind => ({
  weight,
  run: async (world, tab, choices) => {
    await world.signIn();
    await run(world, tab, choices);
  },
});

/** Logs and dispatches `new Action(state, ...args)`. */
export function act(world: World, tab: Tab, Action: any, state: StateName, ...args: unknown[]) {
  const loading = tab.storageStatus(state) === 'loading' ? ', still loading' : '';
  const text = [state, ...args.map((argument) => JSON.stringify(argument))].join(', ');
  world.log(`${tab.name}${loading}: ${Action.name}(${text})`);
  const action = new Action(STATES[state], ...args);
  tab.dispatch(action);
  return action;
}
