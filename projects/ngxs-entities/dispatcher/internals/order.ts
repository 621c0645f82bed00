import { TopicError } from './topic-error';

/** What decides a subscription's turn. */
export interface Ranked {
  readonly priority: number;
  readonly serial: number;
  readonly id: string | undefined;
  readonly after: readonly string[] | undefined;
}

const byRank = (a: Ranked, b: Ranked): number => b.priority - a.priority || a.serial - b.serial;

/** Each of `matches` once, in the order of delivery. Reuses the array. */
export function inDeliveryOrder<Entry extends Ranked>(matches: Entry[]): Entry[] {
  if (matches.length < 2) {
    return matches;
  }
  // The built-in sort takes longer to start than an insertion sort takes for a few entries.
  if (matches.length > 16) {
    matches.sort(byRank);
  }
  let plain = true;
  for (let next = 0; next < matches.length; next++) {
    const entry = matches[next];
    let index = next;
    for (; index && byRank(matches[index - 1], entry) > 0; index--) {
      matches[index] = matches[index - 1];
    }
    matches[index] = entry;
    plain &&= !entry.after && !(index && matches[index - 1] === entry);
  }
  if (plain) {
    return matches;
  }
  const waiting = [...new Set(matches)];
  const ordered: Entry[] = [];
  while (waiting.length) {
    let ids: Set<string | undefined> | undefined;
    const waitedFor = (id: string): boolean =>
      (ids ??= new Set(waiting.map((entry) => entry.id))).has(id);
    const free = waiting.findIndex((entry) => !entry.after?.some(waitedFor));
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
