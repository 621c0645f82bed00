import type { Frame } from './frames';

const SENDER = 'x-sender';
const SEQUENCE = 'x-sequence';
const MAX_SENDERS = 1000;

/** Marks a client's messages, so that it knows its own and the others know a repeat. */
export class Stamps {
  readonly sender = crypto.getRandomValues(new Uint32Array(4)).join('-');
  /** The last sequence number of each sender, the one heard longest ago first. */
  private readonly heard = new Map<string, number>();

  headers(sequence: number): Record<string, string> {
    return { [SENDER]: this.sender, [SEQUENCE]: `${sequence}` };
  }

  isNew({ headers }: Frame): boolean {
    const sender = headers[SENDER];
    const sequence = Number(headers[SEQUENCE]);
    if (!sender || !sequence) {
      return true;
    }
    if (sender === this.sender || sequence <= (this.heard.get(sender) ?? 0)) {
      return false;
    }
    this.heard.delete(sender);
    if (this.heard.set(sender, sequence).size > MAX_SENDERS) {
      this.heard.delete(this.heard.keys().next().value as string);
    }
    return true;
  }
}
