import { EntityId } from 'ngxs-entities';
import {
  checkId,
  checkInteger,
  failure,
  Model,
  ModelEdit,
  Replacement,
  setRow,
  tableOf,
  withTable,
} from 'ngxs-entities/internals';
import { map, Observable, Subscription } from 'rxjs';
import { Addressed, Paged, Queried } from './actions';
import { RetryPolicy } from './options';
import { Fields, keepIfSame } from './pending/fields';
import { Journal } from './pending/journal';
import { entityIn, Identified, listIn, pageIn } from './replies';
import { SERVER, SyncContext } from './sync-context';
import { requestError } from './sync-error';
import { Call, SyncPage } from './transport/backend';
import { Outcome } from './transport/requests';
import { retryRead } from './transport/retry';

interface Read {
  readonly call: Call;
  readonly journal: Journal;
  readonly outcome: Outcome;
  readonly subscription: Subscription;
}

/** Runs the fetches of one state, and lands their rows underneath the pending edits. */
export class Reads<T> {
  private readonly underWay = new Set<Read>();

  constructor(
    private readonly context: SyncContext<T>,
    private readonly retry: RetryPolicy,
  ) {}

  fetchAll({ params, query }: Queried): Observable<void> {
    return this.start({ operation: 'fetchAll', params, query }, (reply) => ({
      entities: listIn(reply, this.context.link.setup),
    }));
  }

  fetchPage({ index, size, params, query }: Paged): Observable<void> {
    const { setup } = this.context.link;
    const page = {
      index: checkInteger(index, 0, 'The page index', setup.state),
      size: checkInteger(size, 1, 'The page size', setup.state),
    };
    return this.start({ operation: 'fetchPage', params, query, page }, (reply) =>
      pageIn(reply, setup),
    );
  }

  fetchOne({ id: given, params }: Addressed & { id: EntityId }): Observable<void> {
    const { link, tables } = this.context;
    const { state } = link.setup;
    const id = tables.temporaryIds.resolve(checkId(given, state));
    if (tables.temporaryIds.has(id))
      throw failure('NO_SUCH_ENTITY', 'The server has not created this entity', state, id);
    const entity = tableOf(link.confirmed()).row(id)?.entity;
    return this.start({ operation: 'fetchOne', id, params, entity }, (reply) => ({
      entities: [entityIn(reply, link.setup, { id })],
    }));
  }

  /** Cancels every read, and says whether there was one. The caller sees to `loading`. */
  cancelAll(): boolean {
    const reads = [...this.underWay];
    for (const read of reads) this.end(read);
    for (const { outcome } of reads) outcome.cancel();
    return reads.length > 0;
  }

  private start(call: Call, parse: (reply: unknown) => SyncPage<Identified<T>>): Observable<void> {
    const { link, requests, journals } = this.context;
    const reply$ = requests.prepare(call);
    const isList = ({ id }: Call): boolean => id === undefined;
    const older = isList(call) ? [...this.underWay].find((read) => isList(read.call)) : undefined;
    const read: Read = {
      call,
      journal: journals.open(),
      outcome: requests.begin(),
      subscription: new Subscription(),
    };
    this.underWay.add(read);
    if (older) this.end(older);
    this.report({ error: undefined });
    older?.outcome.cancel();

    if (!read.subscription.closed) {
      read.subscription.add(
        reply$.pipe(retryRead(this.retry), map(parse)).subscribe({
          next: (rows) => this.succeed(read, rows),
          error: (cause: unknown) => {
            const error = requestError(cause, link.setup.state, call.id);
            this.end(read);
            this.report({ error });
            read.outcome.fail(error);
          },
        }),
      );
    }
    return read.outcome.result$;
  }

  private succeed(read: Read, { entities, total }: SyncPage<Identified<T>>): void {
    const { link, journals, progress } = this.context;
    // Not `end`: to unsubscribe now would abort a request that has succeeded.
    this.underWay.delete(read);
    if (read.call.page) {
      const ids = new Map(entities.map(({ id }) => [`${id}`, id]));
      progress.page = { ids: [...ids.values()], total };
    }
    link.writeBeneath(SERVER, (confirmed) => {
      const model = this.land(confirmed, read, entities);
      journals.close(read.journal);
      return withTable(model, tableOf(model), { loading: this.underWay.size > 0 });
    });
    read.outcome.succeed();
  }

  private land(model: Model<T>, read: Read, fetched: readonly Identified<T>[]): Model<T> {
    const { link, journals } = this.context;
    const { journal } = read;
    const held = tableOf(model);
    const replaces = read.call.operation === 'fetchAll';
    const edit = replaces ? new Replacement<T>(model) : new ModelEdit<T>(model);
    const { table } = edit;
    edit.reached = true;

    for (const { id, entity: sent } of fetched) {
      const entity = journal.update(id, sent);
      if (!entity) continue;
      setRow(table, id, keepIfSame(held.row(id)?.entity, entity));
      journals.note(id, { kind: 'added', fields: entity as Fields }, journal);
    }
    if (replaces) {
      for (const { id, entity } of held.rows()) {
        if (table.has(id)) continue;
        if (journal.wasAdded(id)) table.append(id, entity);
        else journals.note(id, { kind: 'removed' }, journal);
      }
    }

    const excess = table.size - (link.setup.maxSize ?? Infinity);
    if (excess > 0) {
      // Rows that were just asked for are the last to go.
      const fresh = new Set(replaces ? [] : fetched.map(({ id }) => `${id}`));
      const oldest = table.map(({ id }) => id, 0, excess + fresh.size);
      oldest.sort((a, b) => +fresh.has(`${a}`) - +fresh.has(`${b}`));
      for (const id of oldest.slice(0, excess)) edit.remove(id);
    }
    return edit.commit();
  }

  private end(read: Read): void {
    this.underWay.delete(read);
    this.context.journals.close(read.journal);
    read.subscription.unsubscribe();
  }

  private report(fields: Pick<Model<T>, 'error'>): void {
    const loading = this.underWay.size > 0;
    this.context.link.write(SERVER, (model) =>
      withTable(model, tableOf(model), { ...fields, loading }),
    );
  }
}
