/** A random version 4 UUID. */
export function randomUuid(): string {
  // Unlike `crypto.randomUUID`, `getRandomValues` is there on plain http too.
  const bytes = crypto.getRandomValues(new Uint8Array(36));
  // `x` is any digit, and `v` one of the four that mark the variant.
  return 'xxxxxxxx-xxxx-4xxx-vxxx-xxxxxxxxxxxx'.replace(/[xv]/g, (digit, at: number) =>
    (digit === 'x' ? bytes[at] & 15 : (bytes[at] & 3) + 8).toString(16),
  );
}
