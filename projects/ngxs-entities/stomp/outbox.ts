import { TopicError } from 'ngxs-entities/topics';

const MAX_KEPT = 100_000;
/** A longer burst sets off RabbitMQ's flow control, in which 3.10 can drop the connection. */
const MAX_UNCONFIRMED = 100;
const MAX_TRIES = 3;

/** An event on its way to the broker. */
export interface Outgoing {
  readonly topic: string;
  readonly destination: string;
  readonly body: string;
}

type Transmit = (outgoing: Outgoing, sequence: number) => void;

/** Numbers the events for the broker, and keeps each until the broker has confirmed it. */
export class Outbox {
  private readonly kept = new Map<number, Outgoing & { tries: number }>();
  private confirmed = 0;
  private sent = 0;
  private transmit: Transmit | undefined;
  private caughtUp: { sequence: number; callback: () => void } | undefined;

  constructor(private readonly report: (error: unknown) => void) {}

  add(outgoing: Outgoing): void {
    if (this.kept.size >= MAX_KEPT) {
      throw notForwarded(outgoing, `${MAX_KEPT} events are waiting for the broker`);
    }
    this.kept.set(this.newest + 1, { ...outgoing, tries: 0 });
    this.advance();
  }

  /** Starts over on a new connection, and calls back once all that is kept now is confirmed. */
  resume(transmit: Transmit, callback: () => void): void {
    // The broker hangs up on an event that it refuses, which would block the others for ever.
    const oldest = this.kept.get(this.confirmed + 1);
    if (oldest && oldest.tries >= MAX_TRIES) {
      this.kept.delete(++this.confirmed);
      this.report(notForwarded(oldest, `the broker did not confirm it in ${MAX_TRIES} tries`));
    }
    this.sent = this.confirmed;
    this.transmit = transmit;
    this.caughtUp = { sequence: this.newest, callback };
    this.advance();
  }

  pause(): void {
    this.transmit = this.caughtUp = undefined;
  }

  /** The broker takes frames in order, so this stands for the earlier ones too. */
  confirm(sequence: number): void {
    while (this.confirmed < Math.min(sequence, this.sent)) {
      this.kept.delete(++this.confirmed);
    }
    this.advance();
  }

  /** Sends the rest without waiting, ahead of a disconnect. */
  flush(): void {
    this.caughtUp = undefined;
    this.advance(Infinity);
  }

  private get newest(): number {
    return this.confirmed + this.kept.size;
  }

  private advance(window?: number): void {
    for (let next; this.transmit && (next = this.kept.get(this.sent + 1));) {
      // Repeats go one at a time, so that a refusal counts against the right event.
      if (this.sent - this.confirmed >= (window ?? (next.tries ? 1 : MAX_UNCONFIRMED))) {
        break;
      }
      next.tries++;
      this.transmit(next, ++this.sent);
    }
    const { caughtUp } = this;
    if (caughtUp && this.confirmed >= caughtUp.sequence) {
      this.caughtUp = undefined;
      caughtUp.callback();
    }
  }
}

function notForwarded({ topic }: Outgoing, reason: string): TopicError {
  return new TopicError('NOT_FORWARDED', `'${topic}' was not forwarded: ${reason}.`);
}
