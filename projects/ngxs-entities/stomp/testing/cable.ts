import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import { afterTest } from './client';

/** A TCP relay to the broker that a test can cut, freeze and restore. */
export async function startCable(brokerURL: string) {
  const { hostname, port, pathname } = new URL(brokerURL);
  const sockets = new Set<Socket>();
  let intact = true;

  const server = createServer((near) => {
    if (!intact) return void near.destroy();
    const far = connect(Number(port), hostname);
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      sockets.add(from);
      from.on('error', () => to.destroy()).pipe(to);
    }
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');

  const cut = () => {
    intact = false;
    sockets.forEach((socket) => socket.destroy());
  };
  afterTest(() => (cut(), new Promise((resolve) => server.close(resolve))));
  return {
    url: `ws://127.0.0.1:${(server.address() as AddressInfo).port}${pathname}`,
    cut,
    /** The present connections carry nothing more, and neither end is told. */
    freeze: () => sockets.forEach((socket) => socket.unpipe()),
    restore: () => (intact = true),
  };
}
