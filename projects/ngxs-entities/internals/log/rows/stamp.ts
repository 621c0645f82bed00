/** How old a piece of knowledge is. Stamps compare across tabs, and are stored. */
export interface Stamp {
  /** Microseconds since 1970, as far as the clock can tell. No two stamps of a tab share one. */
  readonly time: number;
  /** A random number for each page, which orders equal times. */
  readonly tab: number;
  /** For a server write: when it was sent. The server made it between then and `time`. */
  readonly since?: number;
  /** For a value: the row's `version` field, which outranks the clock. */
  readonly version?: number;
}

/** Orders stamps by the clock. A missing one is the oldest. */
export function compareStamps(a: Stamp | undefined, b: Stamp | undefined): number {
  if (!a || !b) return +!!a - +!!b;
  return a.time - b.time || a.tab - b.tab;
}

/** Orders the stamps of values: by version, and then by the clock. */
export function compareVersioned(a: Stamp | undefined, b: Stamp | undefined): number {
  if (a?.version === b?.version) return compareStamps(a, b);
  return (a?.version ?? -Infinity) - (b?.version ?? -Infinity);
}

export function later(a: Stamp | undefined, b: Stamp | undefined): Stamp | undefined {
  return compareStamps(a, b) >= 0 ? a : b;
}

/** The earliest moment that a stamp may stand for. */
export function earliest(stamp: Stamp | undefined): Stamp | undefined {
  return stamp?.since === undefined ? stamp : { time: stamp.since, tab: stamp.tab };
}

/** The smallest stamp that is later than this one. */
export function justAfter({ time, tab, version }: Stamp): Stamp {
  return version === undefined ? { time, tab: tab + 1 } : { time, tab: tab + 1, version };
}
