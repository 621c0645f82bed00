/** Whether a write has made so many edits that one pass over everything is the cheaper way on. */
export function isBulk(edits: number, size: number): boolean {
  return edits >= 16 + size / 32;
}
