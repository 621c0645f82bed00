import { EntityId } from 'ngxs-entities';
import {
  changedPaths,
  Commit,
  Fields,
  LoggedFeed,
  looksSame,
  patched,
  Path,
  Position,
  ServerWrite,
  tableOf,
} from 'ngxs-entities/internals';

/** A row as it was before a `Destroy`. */
export interface FormerRow {
  readonly feed: LoggedFeed;
  readonly id: EntityId;
  readonly entity: Fields;
  readonly position?: Position;
}

/** One `Create`, `Save` or `Destroy`, with what it takes to send its opposite. */
export class ServerStep {
  isPending = true;
  /** For a save: the row after it, and the paths on which that differs from the row before. */
  after?: Fields;
  readonly paths: Path[] = [];
  /** For a destroy: the rows that went, its own first, and those that lost a reference to one. */
  readonly removed: FormerRow[] = [];
  readonly cleared: FormerRow[] = [];

  constructor(
    readonly feed: LoggedFeed,
    readonly write: ServerWrite<Fields>,
  ) {
    const { operation, id, entity, body = {} } = write;
    const { setup, version } = feed.log;
    if (operation === 'destroy' && entity) this.removed.push({ feed, id, entity });
    if (operation !== 'save' || !entity) return;
    this.after = patched(setup, id, entity, body);
    const isSent = ([name]: Path): boolean => name in body && name !== version?.name;
    this.paths = changedPaths(entity, this.after, looksSame).filter(isSent);
  }

  /** A write that changes nothing, or that is to a row which is not held, has no opposite. */
  get hasOpposite(): boolean {
    return this.write.operation === 'create' || this.paths.length > 0 || this.removed.length > 0;
  }

  /** Notes what a commit did for the sake of this destroy: as it was shown, or else when confirmed. */
  noteCascade({ writes }: Commit): void {
    for (const [other, { visible, edit }] of writes) {
      const feed = other as LoggedFeed;
      for (const key of edit?.touched() ?? []) {
        const [was, is] = [tableOf(visible), feed.log.visibleTable].map((table) => table.row(key));
        if (!was || was.entity === is?.entity || (feed === this.feed && key === `${this.write.id}`))
          continue;
        const { position } = edit?.changes.get(key)?.before ?? feed.log.rowOf(key) ?? {};
        (is ? this.cleared : this.removed).push({
          feed,
          id: was.id,
          entity: was.entity as Fields,
          position,
        });
      }
    }
  }

  /** The server may have kept other values than were sent. */
  confirmed(): void {
    this.after &&= this.feed.log.base.row(`${this.write.id}`)?.entity ?? this.after;
  }
}
