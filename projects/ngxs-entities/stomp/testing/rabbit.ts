import { Client } from '@stomp/stompjs';
import { afterTest, until } from './client';

export const brokerURL = process.env['BROKER_URL'] as string;
if (!brokerURL) throw new Error('These specs need a broker: run `npm run test:broker`.');

/** A STOMP client with nothing of ours in it. */
export async function connectPlainClient() {
  const client = new Client({ brokerURL });
  client.activate();
  afterTest(() => client.deactivate());
  await until(() => client.connected);
  return client;
}
