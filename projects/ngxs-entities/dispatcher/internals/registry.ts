import type { Wildcards } from './catalog';
import { checkTopic } from './checks';
import { inDeliveryOrder, type Ranked } from './order';
import { createTrie } from './trie';

const CACHED_TOPICS = 4096;
const MISSES_BEFORE_REFILL = 65536;

interface Filed extends Ranked {
  patterns: readonly string[];
}

/** The subscriptions of a dispatcher, by pattern. */
export interface Registry<Entry> {
  /** In order of subscription. */
  readonly entries: ReadonlySet<Entry>;
  /** Files an entry under these patterns in place of its present ones. None removes it. */
  file(entry: Entry, patterns: readonly string[]): void;
  /** The entries for a topic in the order of delivery. The array never changes afterwards. */
  match(topic: string): readonly Entry[];
}

export function createRegistry<Entry extends Filed>(wildcards: Wildcards): Registry<Entry> {
  const entries = new Set<Entry>();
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

  const forget = (): void => {
    cache.clear();
    misses = 0;
    hit = false;
  };

  function resolve(topic: string): readonly Entry[] {
    checkTopic(topic, 'topic');
    const matches = inDeliveryOrder(trie.match(topic));
    // A full cache stays as it is for a while: evicting on each miss would tax topics that never
    // repeat, and would never hit on a cycle of topics that is longer than the cache.
    if (++misses <= CACHED_TOPICS) {
      cache.set(topic, matches);
    } else if (misses > MISSES_BEFORE_REFILL) {
      forget();
    }
    return matches;
  }

  return {
    entries,
    file(entry, patterns) {
      entry.patterns.forEach((pattern) => trie.edit('delete', toAmqp(pattern), entry));
      entry.patterns = patterns;
      patterns.forEach((pattern) => trie.edit('add', toAmqp(pattern), entry));
      entries[patterns.length ? 'add' : 'delete'](entry);
      forget();
    },
    match(topic) {
      // Hashing a new string is a quarter of the work, so a full cache that never hit is skipped.
      const cached = (hit || misses < 2 * CACHED_TOPICS) && cache.get(topic);
      hit ||= !!cached;
      return cached || resolve(topic);
    },
  };
}
