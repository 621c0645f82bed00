export const PATTERN_COUNT = 1000;
const REPEATED_TOPICS = 1000;

const SERVICES = 50;
const KINDS = ['order', 'user', 'cart', 'item'];
const VERBS = ['created', 'updated', 'removed', 'viewed'];

// Names of one width: topic-dispatch 4 would let `s1.#` match `s10.a`.
const service = (index) => `s${String(index).padStart(2, '0')}`;

/** For topics of the form service.kind.verb.id. Wildcards stand first, in the middle and last. */
export function patterns() {
  const all = KINDS.flatMap((kind) => VERBS.map((verb) => `*.${kind}.${verb}.*`));
  for (let index = 0; index < SERVICES; index++) {
    const name = service(index);
    all.push(`${name}.#`, `${name}.*.created.*`, `${name}.#.removed.*`);
    for (const kind of KINDS) {
      all.push(`${name}.${kind}.#`, `${name}.${kind}.updated.*`);
    }
  }
  for (let id = 0; all.length < PATTERN_COUNT; id++) {
    all.push(topic(id));
  }
  return all;
}

/** No two ids give the same topic. */
export function topic(id) {
  const mixed = Math.imul(id + 1, 0x9e3779b1) >>> 8;
  const parts = [service(mixed % SERVICES), KINDS[(mixed >> 8) % 4], VERBS[(mixed >> 12) % 4], id];
  return parts.join('.');
}

/** Each begins with a word of its own, so there is one to find among a thousand at the first step. */
const widePatterns = () =>
  Array.from({ length: PATTERN_COUNT }, (_, index) => `service${index}.*.updated`);

// From a template, as an application would make it. V8 keeps such a string in pieces until it is read.
const wideTopic = (id) => `service${id % PATTERN_COUNT}.${id}.updated`;

const pool = Array.from({ length: REPEATED_TOPICS }, (_, id) => topic(id));
const repeatedTopic = (id) => pool[id % REPEATED_TOPICS];

/** What the components of a page might listen to: one row, one kind of row, or one service. */
const componentPatterns = () =>
  pool.map((one, id) => {
    const [name, kind] = one.split('.');
    return [`${name}.${kind}.*.${id}`, `${name}.${kind}.#`, `${name}.*.updated.*`][id % 3];
  });

/**
 * The standing patterns, and the topic of each event. With `passing`, a subscription to the next of
 * those patterns begins before each event, and the oldest of them ends.
 */
export const shapes = {
  'repeated topics': { patterns, topic: repeatedTopic },
  'distinct topics': { patterns, topic },
  'distinct first words': { patterns: widePatterns, topic: wideTopic },
  'passing subscriptions': { patterns, topic: repeatedTopic, passing: componentPatterns },
};
