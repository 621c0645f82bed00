import { SyncBackend } from 'ngxs-entities/sync';
import { Observable, Subscriber } from 'rxjs';
import { Row, Synced } from '../app/states';
import { Tab } from '../app/tab';
import { clone } from '../browser/clone';
import { Account, Change } from './account';

/** How the server deals with a request. The first three say what the reply to a write holds. */
export type Manner = 'whole' | 'part' | 'empty' | 'refuse';

export interface Request {
  readonly tab: Tab;
  /** Whoever was signed in when it was sent. */
  readonly account: Account;
  readonly sentAt: number;
  readonly state: Synced;
  readonly operation: 'fetchAll' | 'fetchOne' | 'create' | 'save' | 'destroy';
  readonly id?: number;
  readonly body?: any;
  /** A `fetchOne` that the library sent of its own accord. It refreshes a row, and adds none. */
  readonly isRecheck?: boolean;
  readonly subscriber: Subscriber<any>;
  /** Set once the server has dealt with it. The reply may take long after that. */
  outcome?: { readonly reply?: unknown; readonly status?: number };
}

export interface ServerEvents {
  sent(request: Request): void;
  /** There is no request for what another user does. */
  changed(changes: Change[], request?: Request): void;
  /** The tab is about to hear of a success. */
  confirmed(request: Request): void;
}

export const isRead = ({ operation }: Request) => operation.startsWith('fetch');

export const describeRequest = ({ tab, operation, state, id, body }: Request) =>
  [`${tab.name}'s`, operation, state, id, JSON.stringify(body)].filter(Boolean).join(' ');

/** Holds each request until it is told to handle it, and then until it is told to answer. */
export class Server {
  readonly requests: Request[] = [];

  constructor(
    public account: Account,
    private readonly events: ServerEvents,
  ) {}

  backend(tab: Tab, state: Synced): SyncBackend<Row, number> {
    const call = (
      operation: Request['operation'],
      id?: number,
      body?: object,
      isRecheck?: boolean,
    ) =>
      new Observable<any>((subscriber) => {
        const { account } = this;
        const request = {
          tab,
          account,
          sentAt: Date.now(),
          state,
          operation,
          id,
          body: clone(body),
          isRecheck,
          subscriber,
        };
        this.requests.push(request);
        this.events.sent(request);
      });
    return {
      fetchAll: () => call('fetchAll'),
      fetchOne: (id, { params }) => call('fetchOne', id, undefined, !params['asked']),
      create: (entity) => call('create', undefined, entity),
      save: (id, changes) => call('save', id, changes),
      destroy: (id) => call('destroy', id),
    };
  }

  /** A write is made even if its tab has stopped listening. */
  handle(request: Request, manner: Manner) {
    // The library settles a doubt with a fetchOne, and could not be blamed if that were refused.
    const refused = manner === 'refuse' && request.operation !== 'fetchOne';
    request.outcome ??= refused
      ? { status: 403 }
      : isRead(request)
        ? this.read(request)
        : this.write(request, manner);
  }

  answer(request: Request, manner: Manner) {
    this.handle(request, manner);
    this.requests.splice(this.requests.indexOf(request), 1);
    const { subscriber, outcome } = request;
    if (subscriber.closed) return;
    if (outcome!.status) return subscriber.error({ status: outcome!.status, message: 'refused' });
    this.events.confirmed(request);
    subscriber.next(clone(outcome!.reply));
    subscriber.complete();
  }

  private read({ account, state, id }: Request) {
    const table = account.tables[state];
    if (id === undefined) return { reply: [...table.values()] };
    return table.has(id) ? { reply: table.get(id) } : { status: 404 };
  }

  private write(request: Request, manner: Manner) {
    const { account, operation, state, id, body } = request;
    const changes =
      operation === 'create'
        ? account.create(state, body)
        : operation === 'save'
          ? account.save(state, id!, body)
          : account.destroy(state, id!);
    if (!changes.length) return { status: operation === 'create' ? 409 : 404 };
    if (account === this.account) this.events.changed(changes, request);

    const [{ row, written }] = changes;
    if (manner === 'empty') return operation === 'create' ? { reply: { id: row!.id } } : {};
    return { reply: manner === 'part' ? written : row };
  }
}
