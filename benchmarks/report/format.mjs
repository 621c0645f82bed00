export const count = (value) => value.toLocaleString('en-US');
export const figure = (value) => value.toLocaleString('en-US', { maximumSignificantDigits: 3 });

export function duration(ms) {
  if (ms >= 1000) return `${figure(ms / 1000)} s`;
  return ms >= 1 ? `${figure(ms)} ms` : `${figure(ms * 1000)} µs`;
}

export function table(head, rows) {
  return [head, head.map(() => '---'), ...rows]
    .map((cells) => `| ${cells.join(' | ')} |`)
    .join('\n');
}

/** Each target is a `value` that must not pass its `limit`. */
export function targetTable(targets) {
  return table(
    ['Target', 'Measured', 'At most', 'Met'],
    targets.map(({ name, value, limit }) => [
      name,
      figure(value),
      limit < 1 ? figure(limit) : count(limit),
      value <= limit ? 'yes' : '**no**',
    ]),
  );
}
