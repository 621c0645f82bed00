import { EntityId, EntityStateError } from 'ngxs-entities';
import { located, Model } from 'ngxs-entities/internals';
import { catchError, defer, map, Observable, of, Subject, takeUntil } from 'rxjs';
import { Confirmation, confirmCreate, confirmDestroy, confirmSave } from './confirmations';
import { Journal } from './pending/journal';
import { Edit, PendingRow } from './pending/pending-row';
import { SERVER, SyncContext } from './sync-context';
import { EntitySyncError, requestError, statusOf } from './sync-error';

/** Shows each write at once, sends those of one entity one after another, and settles them. */
export class WriteQueue<T> {
  private readonly ended = new Subject<void>();
  /** The rows whose next edit waits to be sent. */
  private readonly due = new Set<PendingRow<T>>();
  private sending = false;

  constructor(private readonly context: SyncContext<T>) {}

  /** The request for an edit. Its URL follows the confirmed row, which is what the server has. */
  prepare(id: EntityId, edit: Omit<Edit<T>, 'outcome'>): Observable<unknown> {
    const { requests, tables } = this.context;
    const { operation, body, params } = edit;
    if (operation === 'create') return requests.prepare({ operation, body, params, entity: body });
    const entity = tables.confirmed.row(id)?.entity ?? edit.entity;
    return requests.prepare({ operation, id, body, params, entity });
  }

  add(id: EntityId, edit: Edit<T>, onQueued?: (row: PendingRow<T>) => void): void {
    const { tables, progress } = this.context;
    this.write({ error: undefined }, (model) => {
      const row = tables.open(id);
      row.edits.push(edit);
      onQueued?.(row);
      progress.failures.delete(`${id}`);
      this.due.add(row);
      return tables.show(model, row);
    });
    this.sendDue();
  }

  /** Aborts every write, and takes it back. */
  end(): void {
    const { link, tables } = this.context;
    this.ended.next();
    const rows = [...tables.rows.values()];
    if (!rows.length) return;
    const dropped = rows.flatMap(({ id, edits }) => edits.map(({ outcome }) => ({ id, outcome })));
    this.write({}, (model) =>
      rows.reduce((next, row) => {
        row.edits.length = 0;
        row.withheld = false;
        return tables.show(next, row);
      }, model),
    );
    const message = 'The injector of withEntitySync was destroyed before the server answered';
    for (const { id, outcome } of dropped)
      outcome.fail(located(new EntitySyncError('SYNC_ENDED', message), link.setup.state, id));
  }

  /** A loop, so that a backend that answers at once does not nest a call for each queued edit. */
  private sendDue(): void {
    if (this.sending) return;
    this.sending = true;
    for (const row of this.due) {
      this.due.delete(row);
      if (row.edits.length && !row.versions) this.send(row, row.edits[0]);
    }
    this.sending = false;
  }

  private send(row: PendingRow<T>, edit: Edit<T>): void {
    const { link, tables, journals } = this.context;
    const journal = edit.operation === 'create' ? journals.open() : undefined;
    row.versions = [tables.confirmed.row(row.id)?.entity];
    defer(() => this.prepare(row.id, edit))
      .pipe(
        catchError((error: unknown) => {
          // To roll back would bring back a row that the server does not have.
          const gone = statusOf(error) === 404 || statusOf(error) === 410;
          if (gone && edit.operation === 'destroy') return of(undefined);
          throw error;
        }),
        map((reply) => this.check(row, edit, reply, journal)),
        takeUntil(this.ended),
      )
      .subscribe({
        next: (confirm) => {
          this.settle(row, 1, journal, { lastUpdated: Date.now() }, confirm);
          edit.outcome.succeed();
          this.sendDue();
        },
        error: (cause: unknown) => {
          const named = tables.temporaryIds.has(row.id) ? undefined : row.id;
          this.fail(row, journal, requestError(cause, link.setup.state, named));
          this.sendDue();
        },
      });
  }

  private check(
    row: PendingRow<T>,
    edit: Edit<T>,
    reply: unknown,
    journal?: Journal,
  ): Confirmation<T> {
    const { context } = this;
    context.overlay.catchUp(context.link.model());
    if (journal) return confirmCreate(context, row, edit, reply, journal);
    return edit.operation === 'save'
      ? confirmSave(context, row, edit, reply)
      : confirmDestroy(context, row);
  }

  private fail(row: PendingRow<T>, journal: Journal | undefined, error: EntityStateError): void {
    const { link, progress } = this.context;
    const [edit, ...queued] = row.edits;
    const doomed = edit.operation === 'create' ? queued : [];
    progress.failures.set(`${row.id}`, error);
    this.settle(row, 1 + doomed.length, journal, { error }, (model) => [model, row]);

    edit.outcome.fail(error);
    for (const { outcome } of doomed) {
      const message = 'The write was not sent, because the entity could not be created';
      const reason = new EntitySyncError('CREATE_FAILED', message, error);
      outcome.fail(located(reason, link.setup.state, row.id));
    }
  }

  /** Takes the first `count` edits off a row, and shows what remains, in one write. */
  private settle(
    row: PendingRow<T>,
    count: number,
    journal: Journal | undefined,
    fields: Partial<Model<T>>,
    confirm: Confirmation<T>,
  ): void {
    const { tables, journals } = this.context;
    if (journal) journals.close(journal);
    this.write(fields, (model) => {
      const { echo } = row;
      row.edits.splice(0, count);
      row.versions = row.echo = undefined;
      if (echo) echo.withheld = false;
      const [confirmed, heir] = confirm(model);
      this.due.add(heir);
      const next = tables.show(confirmed, heir);
      return echo && echo !== heir ? tables.show(next, echo) : next;
    });
  }

  private write(fields: Partial<Model<T>>, change: (model: Model<T>) => Model<T>): void {
    const { link, overlay } = this.context;
    link.write(SERVER, (visible) => overlay.edit(visible, change, fields));
  }
}
