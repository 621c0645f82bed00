import { deepStrictEqual } from 'node:assert';
import fc from 'fast-check';
import { CreateOrReplace, Remove, Reset } from 'ngxs-entities';
import { Create, Destroy, FetchAll, FetchOne, FetchPage, Save } from '.';
import { ManualCall, manualStore } from './testing/manual-backend';

type Row = Record<string, any>;
interface Write {
  kind: 'create' | 'save' | 'destroy';
  id: any;
  body: Row;
  end: { state: string };
}

const initial = [1, 2, 3].map((id) => ({ id, x: 0, y: 0, z: 0 }));
const byId = (rows: Row[]) => Object.fromEntries(rows.map((row) => [row.id, row]));

/** A client and a server. Requests are served, and replies delivered, in any order. */
function world(client: ReturnType<typeof manualStore>, pushing: boolean) {
  const { S, calls } = client;
  client.start(new Reset(S));
  calls.length = 0;
  const server = new Map<number, Row>(initial.map((row) => [row.id, row]));
  const served = new Map<ManualCall, { deliver(): void }>();
  const pushes: object[] = [];
  const known: any[] = [1, 2, 3];
  /** The ids of created rows whose reply is still on its way. */
  const unannounced = new Set<number>();
  let writes: Write[] = [];
  let serial = 3;

  /** Without pushes, what the client has been told: the oracle for its confirmed data. */
  const told = new Map(server);

  const store = (id: number, row?: Row) => {
    if (row) server.set(id, row);
    else server.delete(id);
    if (pushing) pushes.push(row ? new CreateOrReplace(S, row) : new Remove(S, id));
    return row;
  };
  const at = <V>(list: V[], n: number): V | undefined => list[n % list.length];
  const change = (n: number) => ({ ['xyz'[n % 3]]: ++serial });
  const write = (kind: Write['kind'], id: any, body: Row, action: any) => {
    const end = client.start(action);
    if (kind === 'create')
      known.push((id = client.store.selectSnapshot(client.sync.createdId(action))));
    writes.push({ kind, id, body, end });
  };

  function serve(call: ManualCall, bodiless: boolean): () => void {
    const [id, changes] = call.args;
    const all = [...server.values()];
    if (call.operation === 'fetchAll') return () => call.reply(all);
    if (call.operation === 'fetchPage') return () => call.reply(all.slice(0, 2));
    if (call.operation === 'create') {
      const row = store(++serial, { ...id, id: serial })!;
      unannounced.add(row.id);
      return () => {
        unannounced.delete(row.id);
        const { id: temporary } = writes.find((w) => w.kind === 'create' && w.body.x === row.x)!;
        for (const w of writes) if (w.id === temporary) w.id = row.id;
        known[known.indexOf(temporary)] = row.id;
        told.set(row.id, told.get(row.id) ?? row);
        call.reply(row);
      };
    }
    const held = server.get(id);
    if (!held) return () => call.fail({ status: 404 });
    if (call.operation === 'fetchOne') return () => call.reply(held);
    const row = store(id, call.operation === 'save' ? { ...held, ...changes } : undefined);
    return () => {
      if (row) told.set(id, row);
      else told.delete(id);
      call.reply(bodiless ? undefined : row);
    };
  }

  const waiting = () => calls.filter((call) => call.open && !served.has(call));
  const answered = () => calls.filter((call) => call.open && served.has(call));
  const steps = {
    create() {
      const body = { x: ++serial, y: 0, z: 0 };
      write('create', undefined, body, new Create(S, body));
    },
    save(n: number, m: number) {
      const body = change(m);
      write('save', at(known, n), body, new Save(S, at(known, n), body));
    },
    destroy: (n: number) => write('destroy', at(known, n), {}, new Destroy(S, at(known, n))),
    fetch(n: number, m: number) {
      const reads = [
        new FetchAll(S),
        new FetchPage(S, { index: 0, size: 2 }),
        new FetchOne(S, at(known, n)),
      ];
      client.start(at(reads, m)!);
    },
    serve(n: number, m: number) {
      const call = at(waiting(), n);
      if (call) served.set(call, { deliver: serve(call, m % 3 === 0) });
    },
    refuse: (n: number) => at(waiting(), n)?.fail(),
    deliver: (n: number) => served.get(at(answered(), n)!)?.deliver(),
    push: () => pushes.length && client.push(pushes.shift()!),
    otherUser(n: number, m: number) {
      const row = at([...server.values()], n);
      if (!pushing) return;
      if (!row || m % 5 === 0) store(++serial, { id: serial, x: -serial, y: 0, z: 0 });
      else store(row.id, m % 5 === 1 ? undefined : { ...row, ...change(m) });
    },
  };

  function check() {
    writes = writes.filter(({ end }) => end.state === 'running');
    const confirmed = client.confirmed();
    const expected = byId(confirmed);
    for (const { kind, id, body } of writes) {
      if (kind === 'create') expected[id] = { ...body, id };
      else if (kind === 'destroy') delete expected[id];
      else if (expected[id]) expected[id] = { ...expected[id], ...body };
    }
    // A row that came before the reply to its create may wait for that reply.
    const shown = byId(client.rows());
    for (const id of unannounced) if (!shown[id]) delete expected[id];

    deepStrictEqual(shown, expected);
    deepStrictEqual(
      client
        .rows()
        .filter((row) => row.id > 0)
        .map((row) => row.id),
      confirmed.map((row) => row.id).filter((id) => shown[id]),
    );
    deepStrictEqual(
      confirmed.filter((row) => row.id < 0),
      [],
    );
    deepStrictEqual(
      new Set(client.store.selectSnapshot(client.sync.pendingIds)),
      new Set(writes.map(({ id }) => id)),
    );
    const open = calls.filter((call) => call.open);
    deepStrictEqual(
      client.model().loading,
      open.some((call) => call.operation.startsWith('fetch')),
    );
    const targets = open
      .filter((call) => /save|destroy/.test(call.operation))
      .map((call) => call.args[0]);
    deepStrictEqual(
      targets,
      [...new Set(targets)].filter((id) => id > 0),
    );

    // A lone client's row with no write under way is exactly what the replies have said of it.
    for (const id of pushing ? [] : known) {
      if (!writes.some((w) => w.id === id)) deepStrictEqual(byId(confirmed)[id], told.get(id));
    }
  }

  return {
    steps,
    check,
    server,
    busy: () => pushes.length || calls.some((call) => call.open),
  };
}

const kinds = [
  ...['create', 'save', 'save', 'save', 'destroy', 'fetch', 'fetch', 'refuse', 'otherUser'],
  ...['serve', 'serve', 'serve', 'serve', 'deliver', 'deliver', 'deliver', 'push', 'push'],
] as (keyof ReturnType<typeof world>['steps'])[];
const script = fc.array(fc.tuple(fc.constantFrom(...kinds), fc.nat(59), fc.nat(59)), {
  minLength: 10,
  maxLength: 40,
  size: 'max',
});

describe('sync against a model', () => {
  // Mapping the stack of each refused write to its source would take most of the time.
  const { stackTraceLimit } = Error;
  beforeAll(() => (Error.stackTraceLimit = 0));
  afterAll(() => (Error.stackTraceLimit = stackTraceLimit));

  it.each([
    { pushes: true, numRuns: 1000 },
    { pushes: false, numRuns: 300 },
  ])(
    "shows confirmed plus pending at each step, and ends with the server's data: %j",
    ({ pushes, numRuns }) => {
      const client = manualStore(initial);
      fc.assert(
        fc.property(script, (turns) => {
          const { steps, check, server, busy } = world(client, pushes);
          for (const [kind, n, m] of turns) {
            steps[kind](n, m);
            check();
          }
          for (let turn = 0; busy(); turn++) {
            const [, n, m] = turns[turn % turns.length];
            steps[(['serve', 'deliver', 'push'] as const)[turn % 3]](n, m);
            check();
          }
          deepStrictEqual(byId(client.rows()), byId([...server.values()]));
        }),
        { seed: 5, numRuns, endOnFailure: true },
      );
    },
  );
});
