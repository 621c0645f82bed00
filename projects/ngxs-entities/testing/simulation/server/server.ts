import { SyncBackend } from 'ngxs-entities/sync';
import { Observable, Subscriber } from 'rxjs';
import { Row, Synced } from '../app/states';
import { Tab } from '../app/tab';
import { clone } from '../browser/clone';
import { Account, Change } from './account';
import { Keys } from './keys';
import { Query, replyTo } from './queries';

/** How the server deals with a request. The first three say what the reply to a write holds. */
export type Manner = 'whole' | 'part' | 'empty' | 'refuse';

export interface Outcome {
  readonly reply?: unknown;
  readonly status?: number;
  readonly error?: unknown;
}

export interface Request {
  readonly tab: Tab;
  /** Whoever was signed in when it was sent. */
  readonly account: Account;
  readonly sentAt: number;
  /** With `offline`: when the first request with its key was sent. */
  firstSentAt?: number;
  readonly state: Synced;
  readonly operation: 'fetchAll' | 'fetchPage' | 'fetchOne' | 'create' | 'save' | 'destroy';
  readonly id?: number;
  readonly body?: any;
  /** A `fetchOne` that the library sent of its own accord. It refreshes a row, and adds none. */
  readonly isRecheck?: boolean;
  /** The key of the list that sent it, and what that asks for. */
  readonly list?: string;
  readonly query?: Query;
  /** With `offline`: its `Idempotency-Key`, and the number that the step gave the write. */
  readonly key?: string;
  readonly write?: number;
  readonly subscriber: Subscriber<any>;
  /** Set once the server has dealt with it. The reply may take long after that. */
  outcome?: Outcome;
}

export interface ServerEvents {
  sent(request: Request): void;
  /** There is no request for what another user does. */
  changed(changes: Change[], request?: Request): void;
  /** It has been served or refused, and was no repeat. */
  handled(request: Request): void;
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
  readonly keys = new Keys();
  /** The status that every request fails with, for now. */
  outage: number | undefined;

  constructor(
    public account: Account,
    private readonly events: ServerEvents,
  ) {}

  /** The requests whose tab would hear an answer now. */
  get awaited() {
    return this.requests.filter(
      ({ tab, subscriber }) => !subscriber.closed && tab.page.state === 'awake',
    );
  }

  backend(tab: Tab, state: Synced): SyncBackend<Row, number> {
    const call = (operation: Request['operation'], details: Partial<Request>) =>
      new Observable<any>((subscriber) => {
        if (tab.page.state === 'killed') return;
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
    const ofWrite = ({ params: { write }, idempotencyKey: key }: any) => ({ write, key });
    return {
      fetchAll: (request) => call('fetchAll', ofList(request)),
      fetchPage: (request) => call('fetchPage', ofList(request)),
      fetchOne: (id, { params: { asked, list } }: any) =>
        call('fetchOne', { id, list, isRecheck: !asked && !list }),
      create: (body, request) => call('create', { body, ...ofWrite(request) }),
      save: (id, body, request) => call('save', { id, body, ...ofWrite(request) }),
      destroy: (id, request) => call('destroy', { id, ...ofWrite(request) }),
    };
  }

  /** From now until it is handled, a repeat is told that it is in progress. */
  begin(request: Request) {
    request.outcome ??= this.keys.begin(request);
  }

  /** A write is made even if its tab has stopped listening. */
  handle(request: Request, manner: Manner) {
    this.begin(request);
    if (request.outcome) return;
    // The library settles a doubt with a fetchOne, and could not be blamed if that were refused.
    const refused = manner === 'refuse' && request.operation !== 'fetchOne';
    request.outcome = refused
      ? { status: 403 }
      : isRead(request)
        ? this.read(request)
        : this.write(request, manner);
    this.events.handled(request);
  }

  answer(request: Request, manner: Manner) {
    this.handle(request, manner);
    this.requests.splice(this.requests.indexOf(request), 1);
    const { tab, subscriber, outcome } = request;
    if (subscriber.closed) return;
    if (outcome!.status) return tab.run(() => subscriber.error({ ...outcome, message: 'refused' }));
    this.events.confirmed(request);
    tab.run(() => {
      subscriber.next(clone(outcome!.reply));
      subscriber.complete();
    });
  }

  /** The tab gets a failure that should pass. A request that `goesOn` is handled all the same. */
  fail(request: Request, status: number, goesOn = false) {
    if (!goesOn && !this.keys.isInProgress(request))
      this.requests.splice(this.requests.indexOf(request), 1);
    const headers = new Map(status === 429 ? [['Retry-After', '2']] : []);
    request.tab.run(() => request.subscriber.error({ status, headers, message: 'failed' }));
  }

  private read({ account, state, id, query }: Request) {
    const table = account.tables[state];
    if (query) return { reply: replyTo(query, table) };
    if (id === undefined) return { reply: [...table.values()] };
    return table.has(id) ? { reply: table.get(id) } : { status: 404 };
  }

  private write(request: Request, manner: Manner) {
    const { account, operation, state, id, body } = request;
    if (operation === 'save' && account.conflicts(state, id!, body)) return { status: 409 };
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
