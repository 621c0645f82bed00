import { inspect } from 'node:util';

/** A broken promise. Shrinking keeps to the same `rule`, so that it does not drift to another fault. */
export class Violation extends Error {
  constructor(
    readonly rule: string,
    detail: string,
  ) {
    super(`${rule}: ${detail}`);
  }
}

export const show = (value: unknown) =>
  inspect(value, { depth: null, sorted: true, breakLength: Infinity, compact: true });

/** Field order does not count. */
export function expectSame(rule: string, what: string, actual: unknown, expected: unknown) {
  if (JSON.stringify(actual) === JSON.stringify(expected) || show(actual) === show(expected))
    return;
  throw new Violation(rule, `${what}\n  is        ${show(actual)}\n  should be ${show(expected)}`);
}
