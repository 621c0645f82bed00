import { endOfTask } from './clock';
import { clone } from './clone';
import { currentPage, Page, runIn } from './page';

/** `BroadcastChannel`, with each message held until it is delivered. A tab gets its own in order. */
export class Channels {
  private readonly inTransit: { owner: Page | undefined; deliver(): void }[] = [];

  readonly globals = { BroadcastChannel: this.channelClass() };

  /** Whether any is on its way: to one page, or to any. */
  hasMessages(page?: Page) {
    return this.inTransit.some(({ owner }) => !page || owner === page);
  }

  /** Delivers the oldest message, or the oldest for one tab. False if there is none. */
  async deliver(tab?: string) {
    const at = this.inTransit.findIndex(
      ({ owner }) => (owner?.getsMessages ?? true) && (!tab || owner?.name === tab),
    );
    if (at < 0) return false;
    const [{ owner, deliver }] = this.inTransit.splice(at, 1);
    runIn(owner, deliver);
    await endOfTask();
    return true;
  }

  private channelClass() {
    const open = new Set<Channel>();
    const { inTransit } = this;

    class Channel {
      onmessage: ((event: object) => void) | null = null;
      private readonly listeners = new Set<(event: object) => void>();
      private readonly owner = currentPage();

      constructor(readonly name: string) {
        open.add(this);
      }

      postMessage(message: unknown) {
        if (!open.has(this)) throw new DOMException('The channel is closed', 'InvalidStateError');
        if (this.owner?.state === 'killed') return;
        for (const other of open) {
          if (other === this || other.name !== this.name) continue;
          const event = { data: clone(message) };
          inTransit.push({ owner: other.owner, deliver: () => other.receive(event) });
        }
      }

      addEventListener(type: string, listener: (event: object) => void) {
        if (type === 'message') this.listeners.add(listener);
      }

      removeEventListener(_type: string, listener: (event: object) => void) {
        this.listeners.delete(listener);
      }

      close() {
        open.delete(this);
      }

      private receive(event: object) {
        if (open.has(this))
          for (const listener of [this.onmessage, ...this.listeners]) listener?.(event);
      }
    }
    return Channel;
  }
}
