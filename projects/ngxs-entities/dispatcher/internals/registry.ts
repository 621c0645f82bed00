import type { Wildcards } from './catalog';
import { checkTopic } from './checks';
import { type Link, LinkedList } from './linked-list';
import { inDeliveryOrder, type Ranked } from './order';
import { createTrie } from './trie';

/** Each change of the subscriptions empties the cache, so it waits until they have settled. */
const MISSES_BEFORE_FILL = 8;
const CACHED_TOPICS = 4096;
const MISSES_BEFORE_REFILL = 65536;

/** What the registry keeps on an entry. */
export interface Filed<Entry> extends Ranked {
  /** Empty while it is not in the registry. */
  patterns: readonly string[];
  /** Its place among all entries. */
  place: Link<Entry> | undefined;
  /** Its place under each pattern. */
  links: readonly Link<Entry>[] | undefined;
}

/** The subscriptions of a dispatcher, by pattern. */
export interface Registry<Entry> {
  /** In order of subscription. */
  readonly entries: LinkedList<Entry>;
  /** Files an entry under these patterns in place of its present ones. None removes it. */
  file(entry: Entry, patterns: readonly string[]): void;
  /** The entries for a topic in the order of delivery. The array never changes afterwards. */
  match(topic: string): readonly Entry[];
}

export function createRegistry<Entry extends Filed<Entry>>(wildcards: Wildcards): Registry<Entry> {
  const entries = new LinkedList<Entry>();
  const trie = createTrie<Entry>();
  const cache = new Map<string, readonly Entry[]>();
  let misses = 0;
  let hit = false;

  const toAmqp = (pattern: string): string => {
    if (wildcards === 'amqp') {
      return pattern;
    }
    const single = pattern.replace(/(^|\.)#(?=\.|$)/g, '$1*');
    return single === '*' ? '#' : single;
  };

  // Nearly every subscription has one pattern, for which `map` is a measurable detour.
  const addToTrie = (entry: Entry, patterns: readonly string[]): Link<Entry>[] =>
    patterns.length === 1
      ? [trie.add(toAmqp(patterns[0]), entry)]
      : patterns.map((pattern) => trie.add(toAmqp(pattern), entry));

  const forget = (): void => {
    // Clearing allocates, even if there is nothing to clear.
    if (cache.size) {
      cache.clear();
    }
    misses = 0;
    hit = false;
  };

  function resolve(topic: string): readonly Entry[] {
    checkTopic(topic, 'topic');
    const matches = inDeliveryOrder(trie.match(topic));
    // A full cache stays as it is for a while: evicting on each miss would tax topics that never
    // repeat, and would never hit on a cycle of topics that is longer than the cache.
    if (++misses > MISSES_BEFORE_REFILL) {
      forget();
    } else if (misses > MISSES_BEFORE_FILL && cache.size < CACHED_TOPICS) {
      cache.set(topic, matches);
    }
    return matches;
  }

  return {
    entries,
    file(entry, patterns) {
      entry.links?.forEach((link) => link.list.remove(link));
      entry.links = patterns.length ? addToTrie(entry, patterns) : undefined;
      entry.patterns = patterns;
      if (patterns.length) {
        entry.place ??= entries.append(entry);
      } else if (entry.place) {
        entries.remove(entry.place);
        entry.place = undefined;
      }
      forget();
    },
    match(topic) {
      // Hashing a new string is a quarter of the work, so a full cache that never hit is skipped.
      const cached =
        (hit || (misses > MISSES_BEFORE_FILL && misses < 2 * CACHED_TOPICS)) && cache.get(topic);
      hit ||= !!cached;
      return cached || resolve(topic);
    },
  };
}
