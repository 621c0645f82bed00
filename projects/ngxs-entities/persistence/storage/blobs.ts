/** The Blobs in a value, at any depth. */
function blobsIn(value: unknown, seen = new Set<unknown>()): Blob[] {
  if (typeof value !== 'object' || !value || seen.has(value) || ArrayBuffer.isView(value))
    return [];
  if (value instanceof Blob) return [value];
  seen.add(value);
  const items = Symbol.iterator in value ? [...(value as Iterable<unknown>)] : Object.values(value);
  return items.flatMap((item) => blobsIn(item, seen));
}

/** The Blobs that cannot be read, as a File that has left the disk. One of them fails a whole write. */
export class DeadBlobs {
  private readonly reasons = new WeakMap<Blob, unknown>();
  private isEmpty = true;

  /** Reads the start of each Blob in a value. Says whether it found a new one that is dead. */
  async probe(value: unknown): Promise<boolean> {
    let found = false;
    for (const blob of blobsIn(value)) {
      if (this.reasons.has(blob)) continue;
      try {
        const reader = blob.stream().getReader();
        await reader.read();
        await reader.cancel();
      } catch (reason) {
        this.reasons.set(blob, reason);
        found = true;
        this.isEmpty = false;
      }
    }
    return found;
  }

  /** Why a Blob in this value cannot be read, if one is known to be dead. */
  reasonIn(value: unknown): unknown {
    return this.isEmpty
      ? undefined
      : blobsIn(value)
          .map((blob) => this.reasons.get(blob))
          .find(Boolean);
  }
}
