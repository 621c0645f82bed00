import { AREAS, PATHS } from './app/states';
import { Random } from './random';
import { randomSettings, Settings } from './settings';
import { bookSteps } from './steps/books';
import { listSteps } from './steps/lists';
import { networkSteps } from './steps/network';
import { noteSteps } from './steps/notes';
import { offlineSteps } from './steps/offline';
import { sessionSteps } from './steps/session';
import { shopSteps } from './steps/shop';
import { Choices } from './steps/step';
import { waitingSteps } from './steps/waiting';

const EVERYDAY = {
  ...shopSteps,
  ...networkSteps,
  ...listSteps,
  ...noteSteps,
  ...bookSteps,
  ...sessionSteps,
  ...waitingSteps,
};
export const STEPS = { ...EVERYDAY, ...offlineSteps };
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
  EVERYDAY,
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
  const later = new Random(Math.imul(seed, 0x6c078965));
  const settings = { ...randomSettings(random, later), ...fixed };
  const theme = { ...random.oneOf(THEMES), ...sessionSteps, ...waitingSteps };
  const randomStep = stepsFrom(theme, random, without);
  const steps = Array.from({ length: 10 + random.below(40) }, randomStep);
  if (!settings.offline) return { seed, settings, steps };

  const { create, save, destroy } = shopSteps;
  const mishap = stepsFrom({ ...offlineSteps, create, save, destroy }, later, without);
  const mixed = steps.flatMap((step) => (later.chance(0.7) ? [step, mishap()] : [step]));
  return { seed, settings, steps: mixed };
}

function stepsFrom(theme: object, random: Random, without: string[]) {
  const kinds = (Object.keys(theme) as Kind[])
    .map((kind) => ({ kind, weight: STEPS[kind].weight * random.oneOf([0, 1, 1, 1, 3]) }))
    .filter(({ kind }) => !without.includes(kind));
  const total = kinds.reduce((sum, { weight }) => sum + weight, 0);
  const [state, path] = [random.oneOf(AREAS.shop), random.oneOf(PATHS)];

  return (): Step => {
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
}
