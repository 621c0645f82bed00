import { Random } from './random';

/** The plainest run. A failure is shrunk towards it. */
export const MILD = {
  tabs: 1,
  /** What the server pushes to each tab after a change: nothing, the row, or the changed fields. */
  pushes: 'none' as 'none' | 'rows' | 'fields',
  /** Each change is also pushed as an event that is routed to `Invalidate`. */
  invalidate: false,
  coalesce: false,
  /** Rows have a `rev`, which is given to sync as their `version`. */
  version: false,
  /** Which states share a `database`: none, those that are related, or all. */
  database: 'none' as 'none' | 'related' | 'all',
  relation: false,
  /** With `relation`, a customer's orders outlive it, and refer to nobody. */
  clear: false,
  transaction: false,
  sharedHistory: false,
  /** Writes to the server make undo steps. */
  serverHistory: false,
  wipeEntities: false,
  /** A plugin keeps the state after each action, and must end up with all of it. */
  plugin: false,
  /** The order of the features among the providers must not matter. */
  reversed: false,
  /** Writes are stored. The network fails, tabs are killed and frozen, and the server checks `rev`. */
  offline: false,
};

export type Settings = typeof MILD;

/** `later` is a stream of its own, for the settings that must not change what a seed did before. */
export const randomSettings = (random: Random, later: Random): Settings => ({
  tabs: random.oneOf([1, 2, 2, 3]),
  pushes: random.oneOf(['none', 'none', 'rows', 'fields']),
  coalesce: random.chance(0.5),
  version: random.chance(0.3),
  database: random.oneOf(['none', 'related', 'related', 'all']),
  relation: random.chance(0.5),
  transaction: random.chance(0.4),
  sharedHistory: random.chance(0.5),
  wipeEntities: random.chance(0.5),
  plugin: random.chance(0.5),
  reversed: random.chance(0.5),
  invalidate: random.chance(0.5),
  serverHistory: random.chance(0.4),
  offline: later.chance(0.4),
  clear: later.chance(0.3),
});
