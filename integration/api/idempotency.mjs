import { Problem } from './problem.mjs';

const KEPT_FOR_MS = 24 * 60 * 60 * 1000;

/**
 * Makes a write once, however often it is sent, as the IETF draft "The Idempotency-Key HTTP Header
 * Field" describes. A key is optional, and is remembered for a day.
 */
export class Idempotency {
  #seen = new Map();

  /** `fingerprint` tells requests apart. `write` resolves with the reply, be it a refusal. */
  async once(key, fingerprint, write) {
    if (key === undefined) return write();
    if (!/^".+"$/.test(key)) throw new Problem(400, 'An Idempotency-Key is a quoted string.');

    const earlier = this.#seen.get(key);
    if (earlier) return this.#repeat(earlier, fingerprint);

    const request = { fingerprint };
    this.#seen.set(key, request);
    setTimeout(() => this.#seen.delete(key), KEPT_FOR_MS).unref();
    // A copy, since the row in the reply may change before the request is repeated.
    request.reply = structuredClone(await write());
    return request.reply;
  }

  #repeat(earlier, fingerprint) {
    if (earlier.fingerprint !== fingerprint) {
      throw new Problem(422, 'This Idempotency-Key was used for another request.');
    }
    if (earlier.reply) return earlier.reply;
    throw new Problem(409, 'The request with this Idempotency-Key is still in progress.', {
      headers: { 'Retry-After': '1' },
    });
  }
}
