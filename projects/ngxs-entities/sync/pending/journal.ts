import { EntityId } from 'ngxs-entities';
import { Fields, withFields } from './fields';

interface Entry {
  readonly kind: 'added' | 'changed' | 'removed';
  readonly fields?: Fields;
}

/** What became of the confirmed rows while one request was under way, and so outranks its reply. */
export class Journal {
  private readonly entries = new Map<string, Entry>();

  note(id: EntityId, { kind, fields }: Entry): void {
    const earlier = this.entries.get(`${id}`);
    this.entries.set(`${id}`, {
      kind: kind === 'changed' && earlier ? earlier.kind : kind,
      fields: kind === 'removed' ? undefined : earlier ? { ...earlier.fields, ...fields } : fields,
    });
  }

  wasAdded(id: EntityId): boolean {
    return this.entries.get(`${id}`)?.kind === 'added';
  }

  /** An entity of the reply with what has happened to it since, or nothing if it was removed. */
  update<T>(id: EntityId, entity: T): T | undefined {
    const entry = this.entries.get(`${id}`);
    if (!entry) return entity;
    return entry.kind === 'removed' ? undefined : withFields(entity, entry.fields ?? {});
  }
}

/** The journals of the requests under way, oldest first. */
export class Journals {
  private readonly all = new Set<Journal>();

  get size(): number {
    return this.all.size;
  }

  open(): Journal {
    const journal = new Journal();
    this.all.add(journal);
    return journal;
  }

  close(journal: Journal): void {
    this.all.delete(journal);
  }

  /** With `source`, the news came in its reply, which outranks only the requests before it. */
  note(id: EntityId, entry: Entry, source?: Journal): void {
    for (const journal of this.all) {
      if (journal === source) return;
      journal.note(id, entry);
    }
  }
}
