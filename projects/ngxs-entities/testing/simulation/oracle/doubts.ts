import { AREAS, PATHS, Row, Synced, valueAt } from '../app/states';
import { Tab } from '../app/tab';
import { Change } from '../server/account';
import { isRead, Request } from '../server/server';
import { Settings } from '../settings';

/** A state, a row of it or a field of that, as `['orders', 1, 'title']`. */
export type Place = readonly [state: Synced, id?: number, path?: string];

/** The last time that something happened to a place, or to what contains it. */
class Times {
  private readonly times = new Map<string, number>();

  set(place: Place, time: number) {
    this.times.set(place.join(), Math.max(time, this.get(place)));
  }

  get(place: Place) {
    return Math.max(...place.map((_, at) => this.times.get(place.slice(0, at + 1).join()) ?? 0));
  }
}

class TabRecord {
  readonly covered = new Times();
  readonly localEdits: { place: Place; at: number }[] = [];
  /** When each list was last asked for from its start. */
  readonly listsSent = new Map<string, number>();
}

/** What concerns the pending writes of one tab, or with `offline` those that all tabs share. */
class Outbox {
  /** By customer: the orders that the tab held when it destroyed that customer. */
  readonly cascades = new Map<number, number[]>();
  /** A removal has cut off the pending writes: they are still sent, but their answers do not land. */
  deaf = false;
}

/**
 * Where no tab could know what the server holds. Everywhere else, equality with the server is owed
 * without a last fetch: the run starts with one, and each later change of the server's is either
 * pushed, or was made by a tab that hears the answer and shares it.
 *
 * A doubt ends with a read, or a confirmed write of that place, that was sent after it arose.
 */
export class Doubts {
  private readonly raised = new Times();
  private covered = new Times();
  /** What `covered` is made of. One is `unsavedIn` a tab until that has stored it. */
  private covers: { place: Place; at: number; unsavedIn?: Tab }[] = [];
  /** When a state last changed in a way that makes no list of it stale. */
  private readonly unannounced = new Times();
  private unshared: Place[] = [];
  private readonly tabs = new Map<Tab, TabRecord>();
  private readonly outboxes = new Map<Tab | undefined, Outbox>();

  constructor(
    private readonly settings: Settings,
    private readonly mayHavePending: (state: Synced, tab: Tab) => boolean,
  ) {}

  isOwed(place: Place) {
    return this.covered.get(place) > this.raised.get(place);
  }

  /** A list is owed unless something that it could not hear of has happened since it was asked for. */
  isListOwed(tab: Tab, state: Synced, key: string) {
    return (this.of(tab).listsSent.get(key) ?? 0) > this.unannounced.get([state]);
  }

  sent({ tab, list, query, sentAt }: Request) {
    if (list && !query?.index) this.of(tab).listsSent.set(list, sentAt);
  }

  raise(place: Place, isAnnounced = false) {
    if (!isAnnounced) this.unannounced.set([place[0]], Date.now());
    this.raised.set(place, Date.now());
  }

  /** `Update`, `Remove` and `Reset` part from the server on purpose. */
  editedLocally(tab: Tab, place: Place) {
    const record = this.of(tab);
    this.raise(place);
    record.localEdits.push({ place, at: Date.now() });
    const removal = place.length < 3;
    if (removal && this.mayHavePending(place[0], tab)) this.outboxOf(tab).deaf = true;
  }

  /** Another tab cascades a removal to its own rows only when it hears of that. */
  raiseUntilShared(place: Place) {
    this.unshared.push(place);
  }

  tick(isShared: boolean) {
    for (const place of this.unshared) this.raise(place);
    if (isShared) this.unshared = [];
  }

  /** An undo or redo may touch any local edit, except where that tab has heard better since. */
  timeTraveled(tab: Tab) {
    const record = this.of(tab);
    for (const edit of record.localEdits) {
      if (record.covered.get(edit.place) > edit.at) continue;
      this.raise(edit.place);
      edit.at = Date.now();
      if (edit.place.length < 3 && this.mayHavePending(edit.place[0], tab))
        this.outboxOf(tab).deaf = true;
    }
  }

  destroyingCustomer(tab: Tab, id: number) {
    const { cascades } = this.outboxOf(tab);
    if (!cascades.has(id))
      cascades.set(
        id,
        tab.rows('orders').map((order) => order.id),
      );
  }

  /** A tab is about to close with these requests open, and will never get these pushes. */
  closing(requests: Request[], missed: Change[]) {
    for (const request of this.settings.invalidate ? [] : requests)
      if (!isRead(request))
        for (const state of AREAS.shop) this.unannounced.set([state], Date.now());
    // A write may be made already, and a fetchOne may be there to settle a doubt of the library's.
    for (const request of this.settings.pushes === 'none' ? requests : []) {
      const { state, id, operation, outcome } = request;
      if (operation === 'create') {
        if (outcome?.reply) this.raise([state, (outcome.reply as any).id]);
      } else if (id !== undefined) this.raise([state, id]);
      if (operation === 'destroy' && state === 'customers' && this.settings.relation)
        this.raise(['orders']);
    }
    // The push before a missed one may have come late, and only a version shows that it was old.
    for (const { state, id, row } of this.settings.pushes === 'none' ? [] : missed)
      if (!row || !this.settings.version) this.raise([state, id]);
  }

  serverChanged(changes: Change[], request?: Request) {
    const { pushes, invalidate, offline } = this.settings;
    const record = request && this.outboxOf(request.tab);
    const isStored = offline && !request?.tab.errors.length;
    const heard = record && !record.deaf && (isStored || !request.subscriber.closed);
    for (const { state, id } of changes) {
      const unseenCascade =
        state !== request?.state && !record?.cascades.get(request!.id!)?.includes(id);
      if (heard && !unseenCascade) continue;
      if (pushes === 'none') this.raise([state, id], invalidate);
      else if (!invalidate) this.unannounced.set([state], Date.now());
    }
  }

  confirmed(request: Request) {
    const { tab, firstSentAt: sentAt = request.sentAt } = request;
    // The library does not use such a reply, and asks again.
    if (isRead(request) && Date.now() - request.sentAt > 300_000) return;
    const places = placesOf(request);
    if (this.outboxOf(tab).deaf && !isRead(request))
      return places.forEach((place) => this.raise(place));
    for (const place of places) {
      this.covers.push({ place, at: sentAt, unsavedIn: tab });
      this.covered.set(place, sentAt);
      this.of(tab).covered.set(place, sentAt);
    }
  }

  saved(tab: Tab) {
    for (const cover of this.covers) if (cover.unsavedIn === tab) cover.unsavedIn = undefined;
  }

  /** What it has heard and not stored ends no doubt. */
  killed(tab: Tab) {
    this.covers = this.covers.filter(({ unsavedIn }) => unsavedIn !== tab);
    this.covered = new Times();
    for (const { place, at } of this.covers) this.covered.set(place, at);
  }

  /** The tab has no write pending. */
  idle(tab: Tab) {
    this.outboxOf(tab).deaf = false;
  }

  private outboxOf(tab: Tab) {
    const owner = this.settings.offline ? undefined : tab;
    if (!this.outboxes.has(owner)) this.outboxes.set(owner, new Outbox());
    return this.outboxes.get(owner)!;
  }

  private of(tab: Tab) {
    if (!this.tabs.has(tab)) this.tabs.set(tab, new TabRecord());
    return this.tabs.get(tab)!;
  }
}

function placesOf({ operation, state, id, body, outcome, isRecheck, query }: Request): Place[] {
  if (query) return (outcome!.reply as any).entities.map((row: Row) => [state, row.id]);
  if (isRecheck) return PATHS.map((path) => [state, id, path]);
  if (operation === 'fetchAll') return [[state]];
  if (operation === 'create') return [[state, (outcome!.reply as any).id]];
  if (operation !== 'save') return [[state, id]];
  return PATHS.filter((path) => valueAt(body, path)).map((path) => [state, id, path]);
}
