export function medianOf(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** The median, with the lowest and the highest in brackets. */
export function spreadOf(values, format) {
  const [median, low, high] = [medianOf(values), Math.min(...values), Math.max(...values)];
  return `${format(median)} (${format(low)} to ${format(high)})`;
}

/** The ratio of two series in each round that both ran in. */
export function ratiosOf(above, below) {
  return above.slice(0, below.length).map((value, round) => value / below[round]);
}
