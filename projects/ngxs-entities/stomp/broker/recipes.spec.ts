/** @jest-environment node */
import type { ServerResponse } from 'node:http';
import { openApplication, recipe } from '../testing/browser';
import { until } from '../testing/client';
import { startScriptedServer } from '../testing/scripted-server';

describe("the docs' sources", () => {
  it('take messages from a STOMP server that sends no receipts', async () => {
    const server = await startScriptedServer();
    server.script.confirm = false;
    const code = recipe('broker.md', 'stomp-source.ts');
    const page = await openApplication(code.replace('wss://example.com/ws', server.url));
    const deliver = async (count: number) => {
      await until(() => server.got('SUBSCRIBE').length === count);
      const { id } = server.got('SUBSCRIBE')[count - 1].headers;
      server.say(`MESSAGE\nsubscription:${id}\ndestination:/topic/todo.saved\n\n{"id":${count}}`);
      await page.until(`app.seen.length === ${count}`);
    };

    await deliver(1);
    server.cut();
    await deliver(2);
    server.say('ERROR\nmessage:Session closed\n\n');
    await deliver(3);
    expect(await page.read('app.seen')).toEqual([1, 2, 3].map((id) => ['todo.saved', { id }]));
    expect(await page.read('app.errors')).toEqual(['Session closed']);
    await page.read('app.destroy()');
    await until(() => !server.sockets());
  });

  it('take server-sent events, across a cut and an HTTP error', async () => {
    const lastIds: unknown[] = [];
    const open = new Set<ServerResponse>();
    const page = await openApplication(recipe('topics.md', 'event-source.ts'), {
      api(request, response) {
        if (lastIds.push(request.headers['last-event-id']) === 3) {
          response.writeHead(503).end();
          return;
        }
        response.writeHead(200, { 'content-type': 'text/event-stream' }).write('retry: 10\n\n');
        open.add(response.on('close', () => open.delete(response)));
      },
    });
    const deliver = async (id: number) => {
      await until(() => open.size);
      const data = JSON.stringify({ topic: 'todo.saved', event: { id } });
      open.forEach((response) => response.write(`id: ${id}\ndata: ${data}\n\n`));
      await page.until(`app.seen.length === ${id}`);
    };

    for (const id of [1, 2]) {
      await deliver(id);
      open.forEach((response) => (open.delete(response), response.end()));
    }
    await deliver(3);
    expect(await page.read('app.seen')).toEqual([1, 2, 3].map((id) => ['todo.saved', { id }]));
    expect(await page.read('app.errors')).toEqual([expect.stringContaining('refused')]);
    expect(lastIds).toEqual([undefined, '1', '2', undefined]);
    await page.read('app.destroy()');
    await until(() => !open.size);
  });
});
