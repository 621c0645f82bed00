import { EntityId } from 'ngxs-entities';
import {
  Fields,
  isTemporaryId,
  LiveRow,
  LogEdit,
  looksSame,
  PendingOperation,
  RecentMap,
} from 'ngxs-entities/internals';
import { Belongs } from './apply/list-scope';
import { Write } from './sync-context';
import { SyncParams } from './transport/backend';

interface Create<T> {
  readonly draft: T;
  /** The fields that were sent, and a digest of their values. */
  readonly fields: string[];
  readonly digest: string;
  /** The row that looks like the result, and the operation that hides it until the reply. */
  echo?: { readonly id: EntityId; readonly hiding: PendingOperation<T> };
  /** Hides the draft while the state holds a list that it is no part of. */
  unlisted?: PendingOperation<T>;
}

function digestOf(entity: unknown, fields: string[]): string {
  const values = fields.map((name) => (entity as Fields)[name]);
  return values.map((value) => (typeof value === 'object' ? '' : String(value))).join();
}

/** Keeps a row that is being created from showing twice, or in a list that it is no part of. */
export class PendingCreates<T> {
  /** The URL parameters that each row was created with. */
  readonly paramsOf = new RecentMap<SyncParams>();
  private readonly creates = new Map<Write<T>, Create<T>>();
  /** Those that have no echo yet, by the fields that they sent and then by their digest. */
  private readonly unmatched = new Map<string, Map<string, Set<Create<T>>>>();

  add(write: Write<T>, draft: T): void {
    const body = write.body as Fields;
    const fields = Object.keys(body).filter((name) => body[name] !== undefined);
    const create = { draft, fields, digest: digestOf(draft, fields) };
    this.creates.set(write, create);
    if (!fields.length || !isTemporaryId(write.id) || write.pending?.hidden) return;
    const shape = JSON.stringify(fields);
    const byDigest = this.unmatched.get(shape) ?? new Map<string, Set<Create<T>>>();
    byDigest.set(create.digest, (byDigest.get(create.digest) ?? new Set()).add(create));
    this.unmatched.set(shape, byDigest);
  }

  isListed(write: Write<T>): boolean {
    return !this.creates.get(write)?.unlisted;
  }

  /** The server has answered. */
  remove(edit: LogEdit<T>, write: Write<T>): void {
    const create = this.creates.get(write);
    if (!create) return;
    this.creates.delete(write);
    this.unindex(create);
    if (create.echo) edit.removePending(create.echo.id, create.echo.hiding);
    if (create.unlisted) edit.removePending(write.id, create.unlisted);
  }

  clear(): void {
    this.creates.clear();
    this.unmatched.clear();
    this.paramsOf.clear();
  }

  /**
   * Only the reply to a create tells its id. So that the entity is not shown twice until then, a new
   * row that has every field that was sent waits for that reply. A wrong guess only makes it late.
   */
  hideIfEcho(edit: LogEdit<T>, { id, entity }: LiveRow<T>): void {
    if (edit.log.pending.has(`${id}`)) return;
    for (const [shape, byDigest] of this.unmatched) {
      const fields: string[] = JSON.parse(shape);
      for (const create of byDigest.get(digestOf(entity, fields)) ?? []) {
        const [sent, came] = [create.draft, entity] as Fields[];
        if (!fields.every((name) => looksSame(sent[name], came[name]))) continue;
        this.unindex(create);
        create.echo = { id, hiding: { type: 'delete' } };
        return edit.addPending(id, create.echo.hiding);
      }
    }
  }

  /** The state now holds another list. */
  showOnly(edit: LogEdit<T>, belongs: Belongs<T>): void {
    for (const [{ id, params }, create] of this.creates) {
      if (create.unlisted) edit.removePending(id, create.unlisted);
      create.unlisted = belongs(create.draft, params) ? undefined : { type: 'delete' };
      if (create.unlisted) edit.addPending(id, create.unlisted);
    }
  }

  private unindex(create: Create<T>): void {
    const shape = JSON.stringify(create.fields);
    const byDigest = this.unmatched.get(shape);
    const alike = byDigest?.get(create.digest);
    if (!byDigest || !alike?.delete(create)) return;
    if (!alike.size) byDigest.delete(create.digest);
    if (!byDigest.size) this.unmatched.delete(shape);
  }
}
