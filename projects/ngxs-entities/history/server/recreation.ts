import { EntityId } from 'ngxs-entities';
import {
  asArray,
  Commit,
  Fields,
  isId,
  Log,
  LoggedFeed,
  oneFor,
  ServerWrite,
  withId,
} from 'ngxs-entities/internals';
import { NewIds } from './new-ids';
import { FormerRow, ServerStep } from './server-step';

/** Makes the rows of a `Destroy` again, parents first, and has the references to them follow. */
export class Recreation {
  /** The rows that have another id now. */
  readonly renamed: { feed: LoggedFeed; former: EntityId; create: ServerWrite<Fields> }[] = [];
  /** The keys of the rows that have yet to be made, and of those that have been. */
  private readonly awaited = oneFor<object, Set<string>>(() => new Set());
  private readonly made = oneFor<object, Set<string>>(() => new Set());
  /** Rows that were made without a reference, since it was part of a cycle. */
  private readonly incomplete: FormerRow[] = [];

  constructor(
    private readonly log: Log,
    private readonly commit: Commit,
    private readonly ids: NewIds,
  ) {}

  /** If the destroyed row itself cannot be made, this throws, and nothing has changed. */
  run({ removed, cleared, write }: ServerStep): void {
    const gone = removed.filter(
      ({ feed, id }) => !feed.log.visibleTable.has(this.ids.of(feed.log, id)),
    );
    if (gone[0] !== removed[0]) return;
    for (const { feed, id } of gone) this.awaited(feed.log).add(`${id}`);
    this.make(gone[0], write.params);
    let rest = gone.slice(1);
    while (rest.length) rest = this.makeReady(rest);
    for (const row of [...cleared, ...this.incomplete])
      this.attempt(() => this.restoreReferences(row));
    for (const feed of this.log.allFeeds() as LoggedFeed[]) this.redirectDangling(feed);
  }

  /** Makes the rows whose parents are there, and returns the others. */
  private makeReady(rows: FormerRow[]): FormerRow[] {
    const waiting: FormerRow[] = [];
    for (const row of rows) {
      if (this.withoutAwaited(row)) waiting.push(row);
      else this.attempt(() => this.make(row));
    }
    if (waiting.length < rows.length) return waiting;
    // They refer to each other in a cycle, so one has to go first.
    this.attempt(() => this.make(rows[0]));
    return rows.slice(1);
  }

  /** The commit is under way, so a row that cannot follow is reported and the rest go on. */
  private attempt(work: () => void): void {
    try {
      work();
    } catch (error) {
      this.log.report(error);
    }
  }

  /** The fields that refer to a row which has yet to be made, each without those references. */
  private withoutAwaited({ feed, entity }: FormerRow): Fields | undefined {
    let fields: Fields | undefined;
    for (const [field, parent] of feed.log.references) {
      const value = entity[field];
      const ready = asArray(value).filter((id) => !this.awaited(parent).has(`${id}`));
      if (ready.length < asArray(value).length)
        fields = { ...fields, [field]: Array.isArray(value) ? ready : null };
    }
    return fields;
  }

  private make(row: FormerRow, params?: ServerWrite<Fields>['params']): void {
    const { feed, id: former, position } = row;
    const { server, setup, clock } = feed.log;
    const shortened = server && this.withoutAwaited(row);
    this.awaited(feed.log).delete(`${former}`);
    const entity = this.ids.inReferences(feed, { ...row.entity, ...shortened });

    if (server) {
      const id = server.idForReturn(former, entity);
      const body = withId<Fields>(entity, setup.idKey, id);
      const create = server.prepare({ operation: 'create', id, body, params })(this.commit);
      this.ids.add(feed, former, create);
      if (id !== former) this.renamed.push({ feed, former, create });
    } else
      this.commit
        .edit(feed)
        .apply({ type: 'put', id: former, entity, position, moves: !!position }, clock.next());
    this.made(feed.log).add(`${former}`);
    if (shortened) this.incomplete.push(row);
  }

  /** Gives a row back the references to what has been made, unless it has been given others since. */
  private restoreReferences({ feed, id: former, entity: before }: FormerRow): void {
    const id = this.ids.of(feed.log, former);
    const held = feed.log.visibleTable.row(id)?.entity ?? feed.log.rowOf(`${id}`)?.entity;
    const changes: Fields = {};
    for (const [field, parent] of held ? feed.log.references : []) {
      const now = held?.[field];
      const back = asArray(before[field]).filter(
        (one) => isId(one) && this.made(parent).has(`${one}`),
      );
      if (!back.length) continue;
      if (now == null) changes[field] = before[field];
      else if (Array.isArray(now)) {
        const kept = asArray(before[field]).filter(
          (one) => back.includes(one) || now.includes(one),
        );
        changes[field] = [...kept, ...now.filter((one) => !kept.includes(one))];
      }
    }
    this.change(feed, id, this.ids.inReferences(feed, changes));
  }

  /** A relation with no `onRemove` has left its references as they were. */
  private redirectDangling(feed: LoggedFeed): void {
    for (const [field, parent] of feed.log?.references ?? []) {
      const formers = this.renamed
        .filter((row) => row.feed.log === parent)
        .map(({ former }) => `${former}`);
      const wanted = new Set(formers);
      for (const { id, entity } of wanted.size ? feed.log.visibleTable.rows() : []) {
        if (!asArray(entity[field]).some((one) => isId(one) && wanted.has(`${one}`))) continue;
        this.attempt(() =>
          this.change(feed, id, this.ids.inReferences(feed, { [field]: entity[field] })),
        );
      }
    }
  }

  private change(feed: LoggedFeed, id: EntityId, changes: Fields): void {
    const { server, clock } = feed.log;
    const paths = Object.keys(changes).map((field) => [field]);
    if (!paths.length) return;
    if (server) server.prepare({ operation: 'save', id, body: changes })(this.commit);
    else this.commit.edit(feed).apply({ type: 'patch', id, entity: changes, paths }, clock.next());
  }
}
