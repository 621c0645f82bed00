import { DOCUMENT, inject } from '@angular/core';
import { openChannel, tellOtherTabs } from 'ngxs-entities/internals';
import { EMPTY, fromEvent, Observable, Subscription, timer } from 'rxjs';
import { Pause } from './pause';

/** Sent by a page that will not live to tell of its last write. Null means "read now". */
const LEAVING = 'leaving';
const LAST_WRITE_TIME = 500;

/** After so many writes with no gap of this many milliseconds, those of each such time share a message. */
const STREAM_WRITES = 64;
const STREAM_GAP = 50;

/** For the tabs that were not connected, and so did not see a state's data go. */
export interface WipeMessage {
  readonly name: string;
  readonly time: number;
}

interface Listener {
  /** The page may get no further turn. */
  hidden(): void;
  /** It is going, and `hidden` follows. */
  leaving(): void;
  /** It gets no results from IndexedDB until it resumes. This follows `hidden`. */
  frozen(): void;
  isSaving(): boolean;
  /** Another tab may have written. */
  behind(): void;
  wiped(message: WipeMessage): void;
}

/** What a database needs to hear from its page and from other tabs, and to tell them. */
export class PageEvents {
  /** Chromium goes on giving a frozen page the messages of other tabs. */
  isFrozen = false;
  private readonly subscriptions = new Subscription();
  private readonly document = inject(DOCUMENT);
  /** It is on while other tabs are owed word of a write. */
  private readonly pause = new Pause(STREAM_GAP, () => this.tellOtherTabs());
  private channel: BroadcastChannel | undefined;
  private stream = { writes: 0, lastAt: 0 };

  constructor(
    private readonly name: string,
    { hidden, leaving, frozen, isSaving, behind, wiped }: Listener,
  ) {
    const { document } = this;
    const on = (source: Observable<unknown>, listener: () => void): void =>
      this.subscriptions.add(source.subscribe(listener));
    const hide = (): void => {
      this.pause.end();
      hidden();
    };
    const takeLastTurn = (): void => {
      hide();
      if (isSaving()) this.channel?.postMessage(LEAVING);
    };

    // A tab that crashed may have committed without living to say so.
    on(fromEvent(document, 'visibilitychange'), () => (this.isHidden ? hide() : behind()));
    on(document.defaultView ? fromEvent(document.defaultView, 'pagehide') : EMPTY, () => {
      leaving();
      takeLastTurn();
    });
    on(fromEvent(document, 'freeze'), () => {
      this.isFrozen = true;
      takeLastTurn();
      frozen();
    });
    on(fromEvent(document, 'resume'), () => {
      this.isFrozen = false;
      behind();
    });
    this.channel = openChannel(name);
    if (!this.channel) return;
    this.channel.onmessage = ({ data }) => {
      if (data === LEAVING) on(timer(LAST_WRITE_TIME), behind);
      else if (data) wiped(data);
      else behind();
    };
  }

  /** A hidden page's timers are slow, and it may be frozen or closed with no further word. */
  get isHidden(): boolean {
    return this.document.visibilityState === 'hidden';
  }

  /** Each message costs this tab a task and every other a read, so a stream of writes gets fewer. */
  announceWrite({ atOnce }: { atOnce: boolean }): void {
    const { writes, lastAt } = this.stream;
    const now = Date.now();
    this.stream = { writes: now - lastAt < STREAM_GAP ? writes + 1 : 1, lastAt: now };
    if (this.stream.writes > STREAM_WRITES && !atOnce && this.channel && !this.isHidden)
      return this.pause.start();
    this.pause.cancel();
    this.tellOtherTabs();
  }

  /** A write that ends after the feature has still tells them, through a channel of its own. */
  tellOtherTabs(message: WipeMessage | null = null): void {
    if (this.channel) this.channel.postMessage(message);
    else if (this.subscriptions.closed) tellOtherTabs(this.name, message);
  }

  end(): void {
    this.pause.end();
    this.subscriptions.unsubscribe();
    this.channel?.close();
    this.channel = undefined;
  }
}
