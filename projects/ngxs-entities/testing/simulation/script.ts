import { AREAS, PATHS } from './app/states';
import { Random } from './random';
import { randomSettings, Settings } from './settings';
import { bookSteps } from './steps/books';
import { listSteps } from './steps/lists';
import { networkSteps } from './steps/network';
import { noteSteps } from './steps/notes';
import { sessionSteps } from './steps/session';
import { shopSteps } from './steps/shop';
import { Choices } from './steps/step';
import { waitingSteps } from './steps/waiting';

export const STEPS = {
  ...shopSteps,
  ...networkSteps,
  ...listSteps,
  ...noteSteps,
  ...bookSteps,
  ...sessionSteps,
  ...waitingSteps,
};
type Kind = keyof typeof STEPS;

export interface Step extends Choices {
  readonly kind: Kind;
  readonly tab: number;
}

/** All that decides a run. */
export interface Script {
  readonly seed: number;
  readonly settings: Settings;
  readonly steps: readonly Step[];
}

const SHOP = { ...shopSteps, ...networkSteps };
const LISTS = { ...SHOP, ...listSteps };
const THEMES = [
  SHOP,
  SHOP,
  LISTS,
  LISTS,
  LISTS,
  noteSteps,
  noteSteps,
  { ...noteSteps, ...bookSteps },
  STEPS,
];

/**
 * A fault needs a few particular steps on one row, which an even mix of everything seldom brings.
 * So each script has a theme, leaves out some kinds of step, and favours one state and one field.
 */
export function randomScript(
  seed: number,
  fixed: Partial<Settings> = {},
  without: string[] = [],
): Script {
  const random = new Random(Math.imul(seed, 0x2545f491));
  const settings = { ...randomSettings(random), ...fixed };
  const kinds = (
    Object.keys({ ...random.oneOf(THEMES), ...sessionSteps, ...waitingSteps }) as Kind[]
  )
    .map((kind) => ({ kind, weight: STEPS[kind].weight * random.oneOf([0, 1, 1, 1, 3]) }))
    .filter(({ kind }) => !without.includes(kind));
  const total = kinds.reduce((sum, { weight }) => sum + weight, 0);
  const [state, path] = [random.oneOf(AREAS.shop), random.oneOf(PATHS)];

  const randomStep = (): Step => {
    let left = random.next() * total;
    return {
      kind: (kinds.find(({ weight }) => (left -= weight) < 0) ?? kinds[0]).kind,
      tab: random.below(6),
      state: random.chance(0.6) ? state : random.oneOf(AREAS.shop),
      path: random.chance(0.4) ? path : random.oneOf(PATHS),
      manner: random.oneOf(['whole', 'whole', 'part', 'empty', 'refuse']),
      pick: random.chance(0.6) ? 0 : random.below(6),
      amount: random.below(12),
      variant: random.chance(0.25),
    };
  };
  return { seed, settings, steps: Array.from({ length: 10 + random.below(40) }, randomStep) };
}
