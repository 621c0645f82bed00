import { EntityId } from 'ngxs-entities';
import { Fields, isId, LoggedFeed, oneFor, ServerWrite } from 'ngxs-entities/internals';

/** The ids under which destroyed rows were made again. Older steps still know them by the former. */
export class NewIds {
  private readonly creates = oneFor<object, Map<string, ServerWrite<Fields>>>(() => new Map());

  add({ log }: LoggedFeed, former: EntityId, create: ServerWrite<Fields>): void {
    const creates = this.creates(log);
    creates.set(`${former}`, create);
    create.outcome.result$.subscribe({ error: () => creates.delete(`${former}`) });
  }

  clear({ log }: LoggedFeed): void {
    this.creates(log).clear();
  }

  /** The id that a row has now. A server may give an old id out again, so one that is held stands. */
  of(log: LoggedFeed['log'], id: EntityId): EntityId {
    const seen = new Set<string>();
    let now = log.resolve(id);
    while (!log.visibleTable.has(now) && !seen.has(`${now}`)) {
      seen.add(`${now}`);
      now = this.creates(log).get(`${now}`)?.id ?? now;
    }
    return now;
  }

  /** Fields whose references lead to those ids. */
  inReferences({ log }: LoggedFeed, fields: Fields): Fields {
    const next = { ...fields };
    for (const [field, parent] of log.references) {
      const value = fields[field];
      const current = (id: unknown): unknown => (isId(id) ? this.of(parent, id) : id);
      if (field in fields) next[field] = Array.isArray(value) ? value.map(current) : current(value);
    }
    return next;
  }
}
