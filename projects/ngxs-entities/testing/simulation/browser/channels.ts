import { endOfTask } from './clock';
import { clone } from './clone';

/** `BroadcastChannel`, with each message held until it is delivered. A tab gets its own in order. */
export class Channels {
  /** The tab that is starting, which owns the channels made meanwhile. */
  opener: string | undefined;
  private readonly inTransit: { owner: string | undefined; deliver(): void }[] = [];

  readonly globals = { BroadcastChannel: this.channelClass() };

  /** Delivers the oldest message, or the oldest for one tab. False if there is none. */
  async deliver(tab?: string) {
    const at = this.inTransit.findIndex(({ owner }) => !tab || owner === tab);
    if (at < 0) return false;
    this.inTransit.splice(at, 1)[0].deliver();
    await endOfTask();
    return true;
  }

  private channelClass() {
    const open = new Set<Channel>();
    const { inTransit } = this;
    const opener = () => this.opener;

    class Channel {
      onmessage: ((event: object) => void) | null = null;
      private readonly listeners = new Set<(event: object) => void>();
      private readonly owner = opener();

      constructor(readonly name: string) {
        open.add(this);
      }

      postMessage(message: unknown) {
        if (!open.has(this)) throw new DOMException('The channel is closed', 'InvalidStateError');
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
