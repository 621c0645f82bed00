import { EntityId } from '../table/table';
import { comparePositions } from './rows/position';
import { LiveRow, RowVersion } from './rows/row-version';
import { Stamp } from './rows/stamp';

/** What one commit did to one row. */
export interface RowChange<T> {
  id: EntityId;
  readonly before: LiveRow<T> | undefined;
  after: LiveRow<T> | undefined;
  /** The id that the row had before. That id has a change of its own. */
  formerId?: EntityId;
  /** Whether it was deleted, though it may not have been there. */
  deleted?: boolean;
  /** If updates are waiting for it: the earliest moment at which this commit says that it existed. */
  existedAt?: Stamp;
  /** The version of the base, if it now holds knowledge that storage lacks. */
  unstored?: RowVersion<T>;
}

/** What one commit has done to the rows of a state, and how much of it the tables show. */
export class RowChanges<T> {
  readonly changes = new Map<string, RowChange<T>>();
  /** The rows that the tables have yet to show, and whether each has another position. */
  stale = new Map<string, boolean>();
  /** Those that they have been brought up to date with. */
  private projected = new Map<string, boolean>();

  /** The keys of the rows that it has changed so far, in the base or on top of it. */
  touched(): string[] {
    const { projected, stale } = this;
    return [...(stale.size ? new Map([...projected, ...stale]) : projected).keys()];
  }

  /** The tables now show the stale rows. */
  noteProjected(): void {
    // Most commits project once, and a load need not copy each of its keys.
    if (!this.projected.size) [this.projected, this.stale] = [this.stale, this.projected];
    for (const [key, moved] of this.stale) this.projected.set(key, moved);
    this.stale.clear();
  }

  /** Has a row's pending operations replayed. */
  refresh(key: string): void {
    this.touch(key, false);
  }

  protected note(id: EntityId, before?: LiveRow<T>, after?: LiveRow<T>): RowChange<T> {
    const key = `${id}`;
    let change = this.changes.get(key);
    if (change) Object.assign(change, { id, after });
    else this.changes.set(key, (change = { id, before, after }));
    this.touch(key, !before || !after || !!comparePositions(before.position, after.position));
    return change;
  }

  protected touch(key: string, moved: boolean): void {
    this.stale.set(key, moved || !!this.stale.get(key));
  }
}
