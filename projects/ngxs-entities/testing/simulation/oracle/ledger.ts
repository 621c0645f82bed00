import { PATHS, Synced, valueAt } from '../app/states';
import { Failure, Tab } from '../app/tab';
import { Channels } from '../browser/channels';
import { describeRequest, Request } from '../server/server';
import { Settings } from '../settings';
import { show, Violation } from './violation';

export interface Entered {
  readonly state: Synced;
  readonly operation: 'create' | 'save' | 'destroy';
  readonly id: number;
  readonly changes?: any;
  /** For an order: its customer, as far as the tab knew. */
  readonly customerId?: number;
}

interface Write extends Entered {
  /** It travels as the parameter `write`, to the server and into `failures`. A retry has the same. */
  readonly number: number;
  readonly tab: Tab;
  /** The writes that must not be dealt with after it, if they concern the same rows. */
  readonly follows: Write[];
  /** The temporary ids whose real ones its tab had learnt. */
  readonly resolved: number[];
  /** The tabs that have shown it as pending. */
  readonly shownIn: Set<Tab>;
  /** Whether its tab had had every message from the others. */
  readonly isInformed: boolean;
  isSaved?: boolean;
  key?: string;
  handled?: Request;
  /** The user has retried or dismissed its failure, or reset its state. */
  isForgiven?: boolean;
  /** Its state was reset after it was made. */
  isReset?: boolean;
  /** An undo or redo may have sent more writes with its number. */
  isCopied?: boolean;
  /** Two tabs have retried one failure, and their requests look alike. */
  hasTwin?: boolean;
}

const describe = ({ tab, operation, state, id, changes }: Write) =>
  `${tab.name}'s ${operation} of ${state} ${id} ${show(changes ?? '')}`;

export const withCode = ({ error, ...failure }: Failure) => ({ ...failure, code: error.code });

/** To destroy what is gone is a success. */
const isApplied = ({ handled, operation }: Write) =>
  !!handled && [undefined, operation === 'destroy' && 404].includes(handled.outcome!.status);

/** The id of the row that must exist first: its own, or for a new order its customer's. */
const rowNeededBy = ({ operation, id, changes }: Write): number =>
  operation === 'create' ? changes.customerId : id;

/** With `offline`: every write that one user has made, and what the server has done with it. */
export class Ledger {
  private readonly writes: Write[] = [];
  private readonly realIds = new Map<number, number>();

  constructor(
    private readonly settings: Settings,
    private readonly channels: Channels,
  ) {}

  made(tab: Tab, number: number, entered: Entered) {
    const follows = this.writes.filter((write) => write.isSaved || write.tab === tab);
    const resolved = this.writes
      .filter(({ id, state, shownIn }) => shownIn.has(tab) && !tab.pendingIds(state).includes(id))
      .map(({ id }) => id);
    const isInformed = !this.channels.hasMessages(tab.page);
    this.writes.push({
      ...entered,
      number,
      tab,
      follows,
      resolved,
      isInformed,
      shownIn: new Set(),
    });
  }

  /** Notes which writes this tab reports as saved. */
  observe(tab: Tab) {
    for (const write of this.writes) {
      write.isSaved ||= write.tab === tab && tab.storageStatus(write.state) === 'saved';
      if (write.id < 0 && tab.pendingIds(write.state).includes(write.id)) write.shownIn.add(tab);
    }
  }

  /** A refused create stands for the saves behind it too. */
  forgive(state: Synced, { operation, id, params }: Failure) {
    for (const write of this.writes)
      write.isForgiven ||=
        write.number === params?.['write'] ||
        (operation === 'create' && write.state === state && write.id === id);
  }

  reset(state: Synced) {
    for (const write of this.writes)
      if (write.state === state) write.isForgiven = write.isReset = true;
  }

  /** The writes of an undo or redo may take the place of any failure. */
  timeTraveled(tab: Tab) {
    for (const write of this.settings.serverHistory ? this.writes : []) {
      write.isCopied ||= write.tab === tab;
      write.isForgiven = true;
    }
  }

  sent(request: Request) {
    if (this.writes.some(({ key }) => key === request.key)) return;
    const numbered = this.writes.filter(({ number }) => number === request.write);
    const unsent = numbered.filter((one) => !one.key && this.carries(request, one));
    const retries = unsent.filter((one) => one !== numbered[0]);
    for (const retry of retries) retry.hasTwin ||= retries.length > 1;
    const write = retries.filter(({ isSaved }) => isSaved).at(-1) ?? unsent.at(-1);
    if (write) write.key = request.key;
    else if (!(numbered.length ? numbered : this.writes).some(({ isCopied }) => isCopied))
      throw new Violation(
        'A write is sent as it was made, under one key',
        `${describeRequest(request)} has a new key, and stands for ${show(numbered.map(describe))}`,
      );
  }

  /** The server has made or refused it, which it does once for each key. */
  handled(request: Request) {
    const write = this.writes.find(({ key }) => key === request.key);
    if (!write) return;
    write.handled = request;
    if (write.operation === 'create' && isApplied(write)) {
      const made = [write, ...this.twinsOf(write)].filter(isApplied);
      if (made.length > 1 && made.every(({ isCopied, tab }) => !isCopied && !tab.errors.length))
        throw new Violation('A row is created once', `${describe(write)} has made a second row`);
      this.realIds.set(write.id, (request.outcome!.reply as any).id);
    }
    const early = this.writes.find(
      (later) => later.handled && later.follows.includes(write) && this.mustWait(later, write),
    );
    if (early)
      throw new Violation(
        'Writes go in order',
        `${describe(early)} was dealt with before ${describe(write)}`,
      );
  }

  /** What must hold of a tab's `failures` once nothing is under way. */
  check(tab: Tab) {
    const rule = 'A saved write is applied once, or is among the failures';
    for (const write of this.writes) {
      const failures = tab.failures(write.state);
      const isListed = failures.some(({ params }) => params?.['write'] === write.number);
      const isAlone = this.writes.every((one) => one === write || one.number !== write.number);
      if (isApplied(write) && isListed && isAlone && !write.isCopied)
        throw new Violation(rule, `${describe(write)} was applied, and has failed in ${tab.name}`);
      const twins = this.twinsOf(write).filter(({ handled }) => handled);
      if ([write, ...twins].some(isApplied) || !write.isSaved) continue;
      if (!write.handled && !this.lacksRow(write) && !twins.length)
        throw new Violation(rule, `${describe(write)} has not reached the server`);
      if (!write.isForgiven && !this.editsResetDraft(write) && !this.isKept(write, failures))
        throw new Violation(
          rule,
          `${describe(write)} is in none of ${show(failures.map(withCode))}`,
        );
    }
  }

  private carries({ state, operation, id, body }: Request, write: Write) {
    const isAlike = (path: string) => valueAt(body, path) === valueAt(write.changes, path);
    if (state !== write.state || operation !== write.operation || !PATHS.every(isAlike))
      return false;
    const [sent, named] = [operation === 'create' ? body.customerId : id, rowNeededBy(write)];
    if (this.mayBeOfUndo(named)) this.realIds.set(named, sent);
    return this.isSame(sent, named);
  }

  private mustWait(later: Write, earlier: Write) {
    if ([later, earlier].some(({ isCopied, hasTwin }) => isCopied || hasTwin)) return false;
    // Writes go out from memory while storage does not open.
    if (later.tab !== earlier.tab && later.tab.errors.length) return false;
    // Until a create is answered, nobody knows that its two ids are of one row.
    const isKnownSame = (a?: number, b?: number) =>
      a === b || (this.isSame(a, b) && later.resolved.some((id) => id === a || id === b));
    // A retried create goes ahead of a save that another tab had made behind the refused one.
    if (later.state === earlier.state)
      return later.operation !== 'create' && isKnownSame(later.id, earlier.id);
    if (!this.settings.relation || (later.tab !== earlier.tab && !later.isInformed)) return false;
    if (later.state === 'orders') return isKnownSame(later.customerId, earlier.id);
    return later.operation === 'destroy' && isKnownSame(earlier.customerId, later.id);
  }

  /** Whether it names a row whose create has failed, or was lost before it was saved. */
  private lacksRow(write: Write) {
    const id = rowNeededBy(write);
    return this.mayBeOfUndo(id) || this.createsOf(id).some((create) => !isApplied(create));
  }

  /** The other retries of a write that several tabs have retried. Whichever is dealt with stands for all. */
  private twinsOf(write: Write) {
    const retries = this.writes.filter(({ number }) => number === write.number).slice(1);
    const isShared = retries.includes(write) && retries.some(({ tab }) => tab !== write.tab);
    return isShared ? retries.filter((one) => one !== write) : [];
  }

  /** A tab that has yet to hear of a `Reset` may edit a new row that this has thrown away. */
  private editsResetDraft(write: Write) {
    return !write.handled && !!this.createsOf(write.id).at(-1)?.isReset;
  }

  /** Whether it is a temporary id whose create an undo or redo may have made, unseen by the ledger. */
  private mayBeOfUndo(id: number) {
    const isOfUndo = this.createsOf(id).every(({ isCopied }) => isCopied);
    return this.settings.serverHistory && id < 0 && isOfUndo;
  }

  private createsOf(id: number) {
    return this.writes.filter((write) => write.operation === 'create' && write.id === id);
  }

  /** Whether all that was entered is in a failure, or has been entered anew. */
  private isKept(write: Write, failures: Failure[]) {
    const isLater = (one: Write, at: number) =>
      at > this.writes.indexOf(write) || (write.operation === 'create' && one.operation === 'save');
    const later = this.writes
      .filter(isLater)
      .filter((one) => one.state === write.state && this.isSame(one.id, write.id));
    const own = failures.filter(({ id }) => this.isSame(id, write.id));
    if (later.some(({ operation }) => operation === 'destroy')) return true;
    if (write.operation === 'destroy')
      return !write.handled || own.some(({ operation }) => operation === 'destroy');
    return PATHS.filter((path) => valueAt(write.changes, path)).every(
      (path) =>
        own.some(({ changes }) => valueAt(changes, path) === valueAt(write.changes, path)) ||
        later.some(({ changes }) => valueAt(changes, path)),
    );
  }

  /** Either may be a temporary id. */
  private isSame(a: number | undefined, b: number | undefined) {
    return (this.realIds.get(a!) ?? a) === (this.realIds.get(b!) ?? b);
  }
}
