import { compareStamps, StateLog, StoredRecords } from 'ngxs-entities/internals';
import { Entry } from './outbox';
import { FixedRequest, isWaiting, Lease, recordKey, Records, storable } from './records';

/** For how many milliseconds a write is its sender's alone, unless that asks for longer. */
export const LEASE = 10_000;

const NOTHING: StoredRecords = new Map();

/** Lets one tab at a time send a write. IndexedDB decides, since plain http has no Web Locks. */
export class Leases<T> {
  constructor(
    private readonly log: StateLog<T>,
    private readonly records: Records<T>,
    private readonly fix: (entry: Entry<T>) => FixedRequest,
  ) {}

  isHeld({ leasedUntil = 0 }: Entry<T>): boolean {
    return leasedUntil > Date.now();
  }

  /**
   * Takes or renews the lease, and says whether this tab has it. `isWanted` is asked once the tab has
   * caught up. If storage cannot say, the write goes from memory, and its key keeps it from doubling.
   */
  async claim(entry: Entry<T>, isWanted: () => boolean): Promise<boolean> {
    const { storage } = this.log;
    const [writeKey, sentKey] = [recordKey('write', entry.key), recordKey('sent', entry.key)];
    let [isOurs, isMissing] = [false, false];
    const isDecided = await storage?.exchange([writeKey, sentKey], (stored) => {
      const lease = stored.get(sentKey) as Lease | undefined;
      isMissing = !isWaiting(stored.get(writeKey));
      isOurs = !isMissing && !this.isTaken(lease) && isWanted();
      return isOurs ? new Map([[sentKey, storable(this.take(entry, lease))]]) : NOTHING;
    });
    if (isDecided && !isMissing) return isOurs;
    if (isDecided && !storage?.isUnsaved(writeKey)) {
      // It has been answered, by a tab that may not have lived to say so.
      storage?.catchUp();
      return false;
    }

    if (!isWanted()) return false;
    entry.isRepeat ||= !entry.isOwn;
    const lease = this.take(entry, this.records.get('sent', entry.key));
    // No other tab knows of such a write. If it is saved after all, so is what was sent.
    if (storage?.isUnsaved(writeKey)) this.records.set('sent', entry.key, lease);
    return true;
  }

  /** It reads nothing first, so that a page which is closing can do it too. */
  release(entry: Entry<T>): void {
    if (!entry.request || !this.isHeld(entry)) return;
    entry.leasedUntil = 0;
    this.records.set('sent', entry.key, { ...entry.request, tab: this.log.clock.tab, until: 0 });
  }

  private isTaken(lease: Lease | undefined): boolean {
    const left = (lease?.until ?? 0) - Date.now();
    // A lease that would last longer was taken before the system's clock was set back.
    return lease?.tab !== this.log.clock.tab && left > 0 && left <= 2 * LEASE;
  }

  private take(entry: Entry<T>, lease: Lease | undefined): Lease {
    const { tab } = this.log.clock;
    const isAnothers = !!lease && !!compareStamps(lease.sent, entry.request?.sent);
    entry.isRepeat ||= isAnothers || (!!lease && lease.tab !== tab);
    entry.request = isAnothers ? lease : (entry.request ?? this.fix(entry));
    entry.leasedUntil = Date.now() + LEASE;
    return { ...entry.request, tab, until: entry.leasedUntil };
  }
}
