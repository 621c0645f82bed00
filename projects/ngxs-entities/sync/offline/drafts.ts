import { EntityId } from 'ngxs-entities';
import { changedPaths, isLocal, LogEdit, looksSame } from 'ngxs-entities/internals';
import { Entry, Outbox } from './outbox';
import { Records, StoredDraft } from './records';
import { migrated, parsed } from './restore-write';

/** Stores what local actions do to the rows of pending creates, which the base does not hold yet. */
export class Drafts<T> {
  constructor(
    private readonly outbox: Outbox<T>,
    private readonly records: Records<T>,
  ) {}

  store({ origin, changes, log }: LogEdit<T>): void {
    if (!isLocal(origin) || !log.pending.size) return;
    for (const key of changes.keys()) {
      const draft = log.draftOf(key);
      const create = draft && this.outbox.of(this.outbox.createOf(key));
      const pending = create?.write.pending;
      if (!create || pending?.type !== 'create') continue;
      const { version = 1 } = log.storage ?? {};
      const { id, entity } = draft;
      const paths = entity ? changedPaths(pending.entity, entity, looksSame) : [];
      create.draft = { stamp: log.clock.next(), version, id, entity: entity ?? undefined, paths };
      this.records.set('draft', create.key, create.draft);
    }
  }

  /** Shows what another tab, or an earlier visit, has made of a draft. */
  show(edit: LogEdit<T>, create: Entry<T>, stored: StoredDraft): void {
    const { log } = edit;
    const { id } = create.write;
    if (!log.draftOf(`${id}`)) return;
    const entity = this.entityIn((create.draft = stored));
    if (entity) edit.applyToVisible({ type: 'put', id, entity }, log.clock.next());
    else if (!stored.entity) edit.applyToVisible({ type: 'delete', id }, log.clock.next());
  }

  /** The tab that had the create confirmed may not have heard of this edit. `id` is the server's. */
  carryOver(edit: LogEdit<T>, stored: StoredDraft, id: EntityId): void {
    const { stamp, paths } = stored;
    const entity = this.entityIn(stored);
    if (entity && paths.length) edit.apply({ type: 'patch', id, entity, paths }, stamp);
    else if (!stored.entity) edit.apply({ type: 'delete', id }, edit.log.clock.next());
  }

  delete(key: string): void {
    if (this.records.get('draft', key)) this.records.delete('draft', key);
  }

  private entityIn({ entity, version }: StoredDraft): T | undefined {
    const { log } = this.outbox;
    return entity && parsed(log, migrated(log, entity, version));
  }
}
