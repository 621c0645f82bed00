import type { EntityId } from './table';

const ZERO = 48;
const NINE = 57;

/** The one spelling of an id: a number for a 32-bit integer from 0, and else a string. */
export function keyOf(id: EntityId): EntityId {
  if (typeof id !== 'string') return id >= 0 && id === (id | 0) ? id | 0 : `${id}`;
  const first = id.charCodeAt(0);
  if (!(first >= ZERO && first <= NINE) || id.length > 10) return id;
  const number = +id | 0;
  return `${number}` === id ? number : id;
}

function fnv1a(text: string): number {
  let hash = 0x811c9dc5 | 0;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return hash;
}

/** Lets every bit affect every other. The constants are MurmurHash3's. */
function mix(bits: number): number {
  bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return bits ^ (bits >>> 16);
}

/** The hash of a key, in 30 bits, so that it is a small integer in every engine. It has no seed. */
export function hashOf(key: EntityId): number {
  // Neighbouring integers get neighbouring hashes, which keeps a load in the processor's cache.
  const hash = typeof key === 'number' ? mix(key >> 6) + key : mix(fnv1a(key));
  return hash & (2 ** 30 - 1);
}
