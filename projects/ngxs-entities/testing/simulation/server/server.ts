import { SyncBackend } from 'ngxs-entities/sync';
import { Observable, Subscriber } from 'rxjs';
import { Row, Synced } from '../app/states';
import { Tab } from '../app/tab';
import { clone } from '../browser/clone';
import { Account, Change } from './account';
import { Query, replyTo } from './queries';

/** How the server deals with a request. The first three say what the reply to a write holds. */
export type Manner = 'whole' | 'part' | 'empty' | 'refuse';

export interface Request {
  readonly tab: Tab;
  /** Whoever was signed in when it was sent. */
  readonly account: Account;
  readonly sentAt: number;
  readonly state: Synced;
  readonly operation: 'fetchAll' | 'fetchPage' | 'fetchOne' | 'create' | 'save' | 'destroy';
  readonly id?: number;
  readonly body?: any;
  /** A `fetchOne` that the library sent of its own accord. It refreshes a row, and adds none. */
  readonly isRecheck?: boolean;
  /** The key of the list that sent it, and what that asks for. */
  readonly list?: string;
  readonly query?: Query;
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

export const describeRequest = ({ tab, operation, state, id, body, list, query }: Request) =>
  [
    `${tab.name}'s`,
    operation,
    list ?? state,
    id,
    JSON.stringify(body),
    query?.index && `at ${query.index}`,
  ]
    .filter(Boolean)
    .join(' ');

/** Holds each request until it is told to handle it, and then until it is told to answer. */
export class Server {
  readonly requests: Request[] = [];

  constructor(
    public account: Account,
    private readonly events: ServerEvents,
  ) {}

  backend(tab: Tab, state: Synced): SyncBackend<Row, number> {
    const call = (operation: Request['operation'], details: Partial<Request>) =>
      new Observable<any>((subscriber) => {
        const { account } = this;
        const request = {
          tab,
          account,
          sentAt: Date.now(),
          state,
          operation,
          ...details,
          body: clone(details.body),
          subscriber,
        };
        this.requests.push(request);
        this.events.sent(request);
      });
    const ofList = ({ params: { list }, query, index, size, cursor }: any) =>
      list ? { list, query: { ...query, index, size, cursor } } : {};
    return {
      fetchAll: (request) => call('fetchAll', ofList(request)),
      fetchPage: (request) => call('fetchPage', ofList(request)),
      fetchOne: (id, { params: { asked, list } }: any) =>
        call('fetchOne', { id, list, isRecheck: !asked && !list }),
      create: (body) => call('create', { body }),
      save: (id, body) => call('save', { id, body }),
      destroy: (id) => call('destroy', { id }),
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

  private read({ account, state, id, query }: Request) {
    const table = account.tables[state];
    if (query) return { reply: replyTo(query, table) };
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
