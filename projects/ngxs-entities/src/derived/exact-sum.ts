/** Below this size, no sum of as many numbers as fit in memory overflows. */
const HUGE = 1e288;

/**
 * A sum of numbers that is kept without rounding, so that it depends only on which numbers are in
 * it now. It is an expansion as in Shewchuk's adaptive-precision arithmetic: a few floats, the
 * smallest first, that share no bit position and add up to the true sum.
 */
export class ExactSum {
  private readonly parts: number[] = [];
  /** How often each infinite or huge number is in the sum. Adding those could not be taken back. */
  private huge: Map<number, number> | undefined;

  /** `times` is 1 to add the number, and -1 to take it back. */
  add(value: number, times: 1 | -1): void {
    if (Math.abs(value) >= HUGE) {
      const count = ((this.huge ??= new Map()).get(value) ?? 0) + times;
      if (count) this.huge.set(value, count);
      else this.huge.delete(value);
      return;
    }
    const { parts } = this;
    let carry = value * times;
    let kept = 0;
    for (const part of parts) {
      const sum = carry + part;
      const lost = roundingError(carry, part, sum);
      if (lost) parts[kept++] = lost;
      carry = sum;
    }
    if (carry) parts[kept++] = carry;
    if (parts.length > kept) parts.length = kept;
  }

  /** The float nearest to the true sum. */
  value(): number {
    const { parts, huge } = this;
    let total = 0;
    for (let at = parts.length - 1; at >= 0; at--) {
      const sum = total + parts[at];
      const lost = roundingError(total, parts[at], sum);
      total = sum;
      if (!lost) continue;
      // What was lost may be exactly half a step, and then the smaller parts tip the balance.
      const tipped = at > 0 && Math.sign(parts[at - 1]) === Math.sign(lost);
      if (tipped && total + 2 * lost - total === 2 * lost) total += 2 * lost;
      break;
    }
    if (!huge) return total;
    return (
      [...huge]
        .sort(([a], [b]) => Math.abs(b) - Math.abs(a) || a - b)
        .reduce((sum, [value, count]) => sum + value * count, 0) + total
    );
  }
}

/** What `sum`, the rounded `a + b`, lacks of the true sum. */
function roundingError(a: number, b: number, sum: number): number {
  return Math.abs(a) < Math.abs(b) ? a - (sum - b) : b - (sum - a);
}
