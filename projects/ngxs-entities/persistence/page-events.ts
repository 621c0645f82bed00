import { DOCUMENT, inject } from '@angular/core';
import { openChannel, tellOtherTabs } from 'ngxs-entities/internals';
import { EMPTY, fromEvent, Observable, Subscription, timer } from 'rxjs';

/** Sent by a page that will not live to tell of its last write. Null means "read now". */
const LEAVING = 'leaving';
const LAST_WRITE_TIME = 500;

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
  private channel: BroadcastChannel | undefined;

  constructor(
    private readonly name: string,
    { hidden, leaving, isSaving, behind, wiped }: Listener,
  ) {
    const document = inject(DOCUMENT);
    const on = (source: Observable<unknown>, listener: () => void): void =>
      this.subscriptions.add(source.subscribe(listener));

    // A tab that crashed may have committed without living to say so.
    on(fromEvent(document, 'visibilitychange'), () =>
      document.visibilityState === 'hidden' ? hidden() : behind(),
    );
    on(document.defaultView ? fromEvent(document.defaultView, 'pagehide') : EMPTY, () => {
      leaving();
      hidden();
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

  /** A write that ends after the feature has still tells them, through a channel of its own. */
  tellOtherTabs(message: WipeNews | null = null): void {
    if (this.channel) this.channel.postMessage(message);
    else if (this.subscriptions.closed) tellOtherTabs(this.name, message);
  }

  end(): void {
    this.subscriptions.unsubscribe();
    this.channel?.close();
    this.channel = undefined;
  }
}
