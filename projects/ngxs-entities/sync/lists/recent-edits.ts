import { compareStamps, isLocal, LogEdit, Stamp } from 'ngxs-entities/internals';

const LIMIT = 1000;

export interface Edited<T> {
  /** The row before the first of the edits. */
  readonly before: T | undefined;
  /** Whether the first was a push, whose row may belong on any page. */
  readonly wasPushed: boolean;
}

/** The latest edits of a state's rows, from which a list with `where` tells what has joined or left it. */
export class RecentEdits<T> {
  private edits: (Edited<T> & { key: string; stamp: Stamp })[] = [];

  /** Returns the stamp up to which edits are forgotten, if this made it forget any. */
  note({ changes, origin, log }: LogEdit<T>): Stamp | undefined {
    const wasPushed = origin?.kind === 'topic';
    const stamp = log.clock.next();
    for (const [key, { before, after }] of changes) {
      // A row that a read has brought, in this tab or in another, is no edit.
      const isWritten =
        !!after?.stamps.write && !!compareStamps(after.stamps.write, before?.stamps.write);
      const isEdit = isLocal(origin) || wasPushed || (isWritten && origin?.kind !== 'storage');
      if (after && isEdit && !log.draftOf(key))
        this.edits.push({ key, stamp, before: before?.entity, wasPushed });
    }
    if (this.edits.length <= 2 * LIMIT) return undefined;
    return this.edits.splice(0, this.edits.length - LIMIT).at(-1)?.stamp;
  }

  since(stamp: Stamp): Map<string, Edited<T>> {
    let first = this.edits.length;
    while (first && compareStamps(this.edits[first - 1].stamp, stamp) > 0) first--;
    const edited = new Map<string, Edited<T>>();
    for (const edit of this.edits.slice(first))
      if (!edited.has(edit.key)) edited.set(edit.key, edit);
    return edited;
  }

  clear(): void {
    this.edits = [];
  }
}
