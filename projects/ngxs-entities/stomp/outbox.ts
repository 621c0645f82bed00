import { TopicError } from 'ngxs-entities/dispatcher';

const MAX_KEPT = 100_000;
/** A longer burst sets off RabbitMQ's flow control, in which 3.10 can drop the connection. */
const MAX_UNREAD = 100;
const MAX_TRIES = 3;
const CHECKS_PER_TIMEOUT = 40;

/** An event on its way to the broker. */
export interface Outgoing {
  readonly topic: string;
  readonly destination: string;
  readonly body: string;
}

interface Kept extends Outgoing {
  tries: number;
  sentAt: number;
  /** The broker may have hung up on it. It goes alone, so that the right event gets the blame. */
  suspect: boolean;
}

/** What the outbox needs of a connection. */
export interface Connection {
  send(outgoing: Outgoing, sequence: number): void;
  /** Asks the broker for a receipt that no queue can withhold. The answer goes to `probed`. */
  probe(): void;
  /** All that was kept when the connection began is confirmed, or given up. */
  caughtUp(): void;
  /** The broker has not answered a probe in time. */
  stalled(): void;
}

/**
 * Numbers the events for the broker, and keeps each until the broker has confirmed it.
 *
 * RabbitMQ says nothing about an event that a full queue rejects, and a dead connection is as
 * silent. A probe tells them apart: an event that the broker has read but does not confirm is given
 * up, and one that it has not read is kept for the next connection.
 */
export class Outbox {
  private readonly kept = new Map<number, Kept>();
  // Sequence numbers. The broker reads frames in order, but confirms them in any order.
  private oldest = 1;
  private read = 0;
  private sent = 0;
  private newest = 0;
  private backlogEnd: number | undefined;
  private connection: Connection | undefined;
  private probe: { readonly behind: number; since: number } | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly timeout: number,
    private readonly report: (error: unknown) => void,
  ) {}

  add(outgoing: Outgoing): void {
    if (this.kept.size >= MAX_KEPT) {
      throw notForwarded(outgoing.topic, 1, `${MAX_KEPT} events are waiting for the broker`);
    }
    this.kept.set(++this.newest, { ...outgoing, tries: 0, sentAt: 0, suspect: false });
    this.advance();
  }

  /** Starts over on a new connection. */
  resume(connection: Connection): void {
    for (const [sequence, event] of this.unconfirmed()) {
      event.suspect = sequence > this.read;
    }
    // The broker hangs up on an event that it refuses, which would block the others for ever.
    if ((this.kept.get(this.oldest)?.tries ?? 0) >= MAX_TRIES) {
      this.giveUp([this.oldest], `the broker did not confirm it in ${MAX_TRIES} tries`);
    }
    this.read = this.sent = this.oldest - 1;
    this.backlogEnd = this.newest;
    this.connection = connection;
    this.advance();
  }

  pause(): void {
    clearTimeout(this.timer);
    this.connection = this.probe = this.timer = undefined;
  }

  confirm(sequence: number): void {
    if (sequence <= this.sent) {
      this.remove(sequence);
      this.read = Math.max(this.read, sequence);
      if (this.probe) {
        // The broker is still working through what went ahead of the probe.
        this.probe.since = performance.now();
      }
      this.advance();
    }
  }

  probed(): void {
    this.read = Math.max(this.read, this.probe?.behind ?? 0);
    this.probe = undefined;
    this.advance();
  }

  /** Sends the rest without waiting, ahead of a disconnect. With no connection, gives it up. */
  close(): void {
    if (this.connection) {
      this.transmit(Infinity);
    } else {
      this.giveUp([...this.kept.keys()], 'the link ended while it had no connection');
    }
    this.pause();
  }

  private advance(): void {
    const { connection } = this;
    if (!connection) {
      return;
    }
    this.transmit();
    if (this.kept.size) {
      this.timer ??= setTimeout(() => this.check(connection), this.timeout / CHECKS_PER_TIMEOUT);
    }
    if (this.backlogEnd !== undefined && this.oldest > this.backlogEnd) {
      this.backlogEnd = undefined;
      connection.caughtUp();
    }
  }

  private transmit(window?: number): void {
    for (let sequence = this.sent + 1; this.connection && sequence <= this.newest; sequence++) {
      const event = this.kept.get(sequence);
      if (!event) {
        continue;
      }
      if (this.sent - this.read >= (window ?? (event.suspect ? 1 : MAX_UNREAD))) {
        return;
      }
      event.tries++;
      event.sentAt = performance.now();
      this.sent = sequence;
      this.connection.send(event, sequence);
    }
  }

  private check(connection: Connection): void {
    this.timer = undefined;
    const now = performance.now();
    if (this.probe && now - this.probe.since >= this.timeout) {
      connection.stalled();
      return;
    }
    const expired: number[] = [];
    let overdue = false;
    for (const [sequence, { sentAt }] of this.unconfirmed()) {
      if (sequence > this.read) {
        overdue ||= now - sentAt >= this.timeout / CHECKS_PER_TIMEOUT;
      } else if (now - sentAt >= this.timeout) {
        expired.push(sequence);
      }
    }
    if (overdue && !this.probe) {
      this.probe = { behind: this.sent, since: now };
      connection.probe();
    }
    this.giveUp(
      expired,
      `the broker sent no receipt in ${this.timeout} ms. A queue that is bound to the topic may ` +
        'be full, in which case the other queues have it',
    );
    this.advance();
  }

  /** What was sent on the latest connection, and has no receipt. */
  private *unconfirmed(): Generator<[number, Kept]> {
    for (const entry of this.kept) {
      if (entry[0] > this.sent) {
        return;
      }
      yield entry;
    }
  }

  private remove(sequence: number): void {
    this.kept.delete(sequence);
    while (this.oldest <= this.newest && !this.kept.has(this.oldest)) {
      this.oldest++;
    }
  }

  /** Drops events, with one report for each topic. */
  private giveUp(sequences: readonly number[], reason: string): void {
    const counts = new Map<string, number>();
    for (const sequence of sequences) {
      const { topic } = this.kept.get(sequence) as Kept;
      counts.set(topic, (counts.get(topic) ?? 0) + 1);
      this.remove(sequence);
    }
    counts.forEach((count, topic) => this.report(notForwarded(topic, count, reason)));
  }
}

function notForwarded(topic: string, count: number, reason: string): TopicError {
  const events = count > 1 ? ` (${count} events)` : '';
  return new TopicError('NOT_FORWARDED', `'${topic}' was not forwarded${events}: ${reason}.`);
}
