/** The id in an address, which may hold anything. The server answers 404 for 0. */
export function toId(value: string | number): number {
  return Number.isSafeInteger(Number(value)) ? Number(value) : 0;
}
