export const PATTERN_COUNT = 1000;
export const REPEATED_TOPICS = 1000;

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

export const topics = (from, count) => Array.from({ length: count }, (_, i) => topic(from + i));
