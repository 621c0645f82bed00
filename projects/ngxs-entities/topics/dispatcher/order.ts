import { TopicError } from './topic-error';

/** What decides a subscription's turn. */
export interface Ranked {
  readonly priority: number;
  readonly serial: number;
  readonly id: string | undefined;
  readonly after: readonly string[] | undefined;
}

/** Each of `matches` once, in the order of delivery. */
export function inDeliveryOrder<Entry extends Ranked>(matches: Entry[]): Entry[] {
  if (matches.length < 2) {
    return matches;
  }
  const waiting = matches
    .sort((a, b) => b.priority - a.priority || a.serial - b.serial)
    .filter((entry, index) => !index || entry !== matches[index - 1]);
  if (!waiting.some((entry) => entry.after)) {
    return waiting;
  }
  const ordered: Entry[] = [];
  while (waiting.length) {
    const ids = new Set(waiting.map((entry) => entry.id));
    const free = waiting.findIndex((entry) => !entry.after?.some((id) => ids.has(id)));
    ordered.push(...waiting.splice(free, 1));
  }
  return ordered;
}

/** Throws if the new entry would have to run after itself. */
export function refuseCycle({ id, after }: Ranked, existing: Iterable<Ranked>): void {
  if (id === undefined) {
    return;
  }
  // A Set's iterator also visits what is added on the way.
  const ahead = new Set(after);
  for (const name of ahead) {
    if (name === id) {
      throw new TopicError('ORDER_CYCLE', `'${id}' cannot run after '${after}': that is a cycle.`);
    }
    for (const other of existing) {
      if (other.id === name) {
        other.after?.forEach((earlier) => ahead.add(earlier));
      }
    }
  }
}
