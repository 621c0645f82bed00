/** A seeded source of choices. */
export class Random {
  constructor(private state: number) {}

  /** From 0 up to 1, as `Math.random`. */
  next() {
    let bits = (this.state = (this.state + 0x9e3779b9) | 0);
    bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  }

  below(limit: number) {
    return Math.floor(this.next() * limit);
  }

  chance(probability: number) {
    return this.next() < probability;
  }

  oneOf<const T>(choices: readonly T[]) {
    return choices[this.below(choices.length)];
  }
}

/** Any number picks something, so a step still means something when the steps before it are gone. */
export const nth = <T>(choices: readonly T[], n: number): T | undefined =>
  choices[n % choices.length];
