import type { IncomingMessage, ServerResponse } from 'node:http';
import { text } from 'node:stream/consumers';

export type Row = { id: number } & Record<string, unknown>;

interface Reply {
  readonly status: number;
  readonly body?: unknown;
}

/** A write as it came over the wire. */
export interface Received {
  readonly key: string;
  /** Its method, path and body. */
  readonly payload: string;
  readonly time: number;
  status?: number;
}

type Stage = 'before its commit' | 'before its reply';

const problem = (status: number, title: string): Reply => ({ status, body: { title } });

/** A REST API for orders and their lines that honours `Idempotency-Key`, and lists what it does. */
export class Api {
  readonly rows: Record<string, Row[]> = {
    orders: [
      { id: 1, note: 'one' },
      { id: 2, note: 'two' },
      { id: 3, note: 'three' },
    ],
    lines: [],
  };
  readonly received: Received[] = [];
  /** The payloads that were carried out, in order. */
  readonly applied: string[] = [];
  /** The request headers that pages of other origins may send. */
  allowedHeaders = 'Content-Type, Idempotency-Key';
  preflights = 0;
  private readonly byKey = new Map<string, { payload: string; reply?: Reply }>();
  private readonly holds = new Map<Stage, { start: string; wait(): Promise<void> }>();
  private nextId = 100;

  /** Stops the next new write whose payload starts so. Resolves with the function that lets it go on. */
  hold(start: string, stage: Stage): Promise<() => void> {
    return new Promise((held) =>
      this.holds.set(stage, { start, wait: () => new Promise<void>((goOn) => held(goOn)) }),
    );
  }

  async handle(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const { status, body } = await this.answer(request);
    response.writeHead(status, {
      'Content-Type': status < 400 ? 'application/json' : 'application/problem+json',
      'Access-Control-Allow-Origin': '*',
      'Access-Control-Allow-Methods': 'POST, PATCH, DELETE',
      'Access-Control-Allow-Headers': this.allowedHeaders,
      'Access-Control-Max-Age': 0,
    });
    response.end(JSON.stringify(body));
  }

  private async answer(request: IncomingMessage): Promise<Reply> {
    const { method = '', url = '', headers } = request;
    if (method === 'GET') return this.carryOut(method, url);
    if (method === 'OPTIONS') {
      this.preflights++;
      return { status: 204 };
    }

    const body = await text(request);
    const key = `${headers['idempotency-key']}`;
    const write: Received = { key, payload: `${method} ${url} ${body}`.trim(), time: Date.now() };
    this.received.push(write);
    const reply = await this.once(write, () =>
      this.carryOut(method, url, JSON.parse(body || '{}')),
    );
    write.status = reply.status;
    return reply;
  }

  private async once({ key, payload }: Received, commit: () => Reply): Promise<Reply> {
    if (!/^"[^"]+"$/.test(key)) return problem(400, 'The Idempotency-Key must be a quoted string');
    const known = this.byKey.get(key);
    if (known && known.payload !== payload)
      return problem(422, 'This Idempotency-Key came with another payload before');
    if (known) return known.reply ?? problem(409, 'This Idempotency-Key is still being worked on');

    this.byKey.set(key, { payload });
    await this.pass('before its commit', payload);
    const reply = structuredClone(commit());
    this.byKey.set(key, { payload, reply });
    if (reply.status < 400) this.applied.push(payload);
    await this.pass('before its reply', payload);
    return reply;
  }

  private async pass(stage: Stage, payload: string): Promise<void> {
    const hold = this.holds.get(stage);
    if (!hold || !payload.startsWith(hold.start)) return;
    this.holds.delete(stage);
    await hold.wait();
  }

  private carryOut(method: string, url: string, body: Partial<Row> = {}): Reply {
    const [name, id] = url.split('/').slice(2);
    const rows = this.rows[name];
    if ('orderId' in body && !this.rows['orders'].some((order) => order.id === body['orderId']))
      return problem(422, 'There is no such order');
    if (method === 'POST') {
      rows.push({ ...body, id: this.nextId++ });
      return { status: 201, body: rows.at(-1) };
    }
    if (id === undefined) return { status: 200, body: rows };

    const row = rows.find((one) => `${one.id}` === id);
    if (!row) return problem(404, 'There is no such row');
    if (method !== 'DELETE') return { status: 200, body: Object.assign(row, body) };
    rows.splice(rows.indexOf(row), 1);
    return { status: 204 };
  }
}
