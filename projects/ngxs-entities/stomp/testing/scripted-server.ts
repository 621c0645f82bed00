import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import type { WebSocket } from 'ws';
import { afterTest, ws } from './client';

/** A STOMP server on loopback that routes nothing, and sends whatever a test tells it to. */
export async function startScriptedServer() {
  const server = new ws.WebSocketServer({ host: '127.0.0.1', port: 0 });
  const frames: { command: string; headers: Record<string, string>; body: string }[] = [];
  const script = { refuse: false, confirm: true };
  const send = (socket: WebSocket, text: string) => socket.send(`${text}\0`);
  const cut = () => server.clients.forEach((socket) => socket.terminate());

  server.on('connection', (socket) =>
    socket.on('message', (data) => {
      const [head, body] = data.toString().slice(0, -1).split('\n\n');
      const [command, ...lines] = head.split('\n');
      const headers = Object.fromEntries(lines.map((line) => line.split(':')));
      frames.push({ command, headers, body });
      if (command === 'CONNECT' && script.refuse) {
        socket.close();
      } else if (command === 'CONNECT') {
        send(socket, 'CONNECTED\nversion:1.2\n\n');
      } else if (headers.receipt && script.confirm) {
        send(socket, `RECEIPT\nreceipt-id:${headers.receipt}\n\n`);
      }
    }),
  );
  await once(server, 'listening');
  afterTest(() => (cut(), new Promise((resolve) => server.close(resolve))));

  return {
    url: `ws://127.0.0.1:${(server.address() as AddressInfo).port}`,
    script,
    cut,
    sockets: () => server.clients.size,
    got: (wanted: string) => frames.filter(({ command }) => command === wanted),
    say: (text: string) => server.clients.forEach((socket) => send(socket, text)),
  };
}
