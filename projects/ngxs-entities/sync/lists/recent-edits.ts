import { compareStamps, earliest, isLocal, LogEdit, Stamp } from 'ngxs-entities/internals';

const LIMIT = 1000;

export interface Edited<T> {
  /** The row before the first of the edits. */
  readonly before: T | undefined;
  /** Whether the first was a push, whose row may belong on any page. */
  readonly wasPushed: boolean;
}

/** The latest edits of a state's rows, from which a list with `where` tells what has joined or left it. */
export class RecentEdits<T> {
  /** The stamp up to which edits have been forgotten. */
  forgotten?: Stamp;
  private edits: (Edited<T> & { key: string; stamp: Stamp })[] = [];

  /** Says whether this made it forget any. */
  note({ changes, issued, origin, log }: LogEdit<T>): boolean {
    const wasPushed = origin?.kind === 'topic';
    const stamp = log.clock.next();
    // Another list's read may bring the saved row before the save's own reply does.
    for (const { id } of issued) {
      const before = log.base.row(`${id}`)?.entity;
      if (before) this.edits.push({ key: `${id}`, stamp, before, wasPushed });
    }
    for (const [key, { before, after }] of changes) {
      // A row that a read has brought, or brought back, in this tab or in another, is no edit.
      const { write, deleted } = after?.stamps ?? {};
      const isWritten =
        compareStamps(earliest(write), deleted) > 0 && !!compareStamps(write, before?.stamps.write);
      const isEdit = isLocal(origin) || wasPushed || (isWritten && origin?.kind !== 'storage');
      if (after && isEdit && !log.draftOf(key))
        this.edits.push({ key, stamp, before: before?.entity, wasPushed });
    }
    if (this.edits.length <= 2 * LIMIT) return false;
    this.forgotten = this.edits.splice(0, this.edits.length - LIMIT).at(-1)?.stamp;
    return true;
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
