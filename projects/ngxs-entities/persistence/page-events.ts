import { DOCUMENT, inject } from '@angular/core';
import { openChannel, tellOtherTabs } from 'ngxs-entities/internals';
import { EMPTY, fromEvent, Observable, Subscription, timer } from 'rxjs';
import { Pause } from './pause';

/** Sent by a page that will not live to tell of its last write. Null means "read now". */
const LEAVING = 'leaving';
const LAST_WRITE_TIME = 500;
const BETWEEN_ANNOUNCEMENTS = 50;

/** For the tabs that were not connected, and so did not see a state's data go. */
export interface WipeNews {
  readonly name: string;
  readonly time: number;
}

interface Listener {
  /** The page may get no further turn. */
  hidden(): void;
  /** It is going, and `hidden` follows. */
  leaving(): void;
  isSaving(): boolean;
  /** Another tab may have written. */
  behind(): void;
  wiped(news: WipeNews): void;
}

/** What a database needs to hear from its page and from other tabs, and to tell them. */
export class PageEvents {
  private readonly subscriptions = new Subscription();
  private readonly document = inject(DOCUMENT);
  private readonly pause = new Pause(BETWEEN_ANNOUNCEMENTS, () => this.announceUntold());
  private channel: BroadcastChannel | undefined;
  /** Whether a write has ended that other tabs have not been told of. */
  private hasUntold = false;

  constructor(
    private readonly name: string,
    { hidden, leaving, isSaving, behind, wiped }: Listener,
  ) {
    const { document } = this;
    const on = (source: Observable<unknown>, listener: () => void): void =>
      this.subscriptions.add(source.subscribe(listener));
    const hide = (): void => {
      this.announceUntold();
      hidden();
    };

    // A tab that crashed may have committed without living to say so.
    on(fromEvent(document, 'visibilitychange'), () => (this.isHidden ? hide() : behind()));
    on(document.defaultView ? fromEvent(document.defaultView, 'pagehide') : EMPTY, () => {
      leaving();
      hide();
      if (isSaving()) this.channel?.postMessage(LEAVING);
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

  /** Writes that follow one closely share an announcement, and so a read in each other tab. */
  announceWrite({ atOnce }: { atOnce: boolean }): void {
    this.hasUntold = true;
    if (atOnce || !this.pause.isOn || this.isHidden) this.announceUntold();
  }

  /** A write that ends after the feature has still tells them, through a channel of its own. */
  tellOtherTabs(message: WipeNews | null = null): void {
    if (this.channel) this.channel.postMessage(message);
    else if (this.subscriptions.closed) tellOtherTabs(this.name, message);
  }

  end(): void {
    this.announceUntold();
    this.pause.cancel();
    this.subscriptions.unsubscribe();
    this.channel?.close();
    this.channel = undefined;
  }

  private announceUntold(): void {
    if (!this.hasUntold) return;
    this.hasUntold = false;
    this.tellOtherTabs();
    if (this.channel) this.pause.start();
  }
}
