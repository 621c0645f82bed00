import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { Client } from '@stomp/stompjs';
import { afterTest, until } from './client';

const broker = JSON.parse(process.env['BROKER'] ?? 'null');
if (!broker) throw new Error('These specs need a broker: run `npm run test:broker`.');

export const brokerURL: string = broker.url;

/** Does to the specs' broker what its operator might. */
export async function rabbitmqctl(...args: string[]) {
  const { stdout } = await promisify(execFile)(broker.ctl, ['-q', ...args], { env: broker.env });
  return stdout;
}

/** Adds a user with these permissions, and returns the `config` that logs it in. */
export async function addUser(name: string, may: Record<'configure' | 'write' | 'read', string>) {
  await rabbitmqctl('add_user', name, name);
  await rabbitmqctl('set_permissions', name, may.configure, may.write, may.read);
  return { connectHeaders: { login: name, passcode: name } };
}

/** A STOMP client with nothing of ours in it. */
export async function connectPlainClient() {
  const client = new Client({ brokerURL });
  client.activate();
  afterTest(() => client.deactivate());
  await until(() => client.connected);
  return client;
}

const exchangeNamed = (name: string) => `{resource, <<"/">>, exchange, <<"${name}">>}`;
const declaration = (name: string) =>
  `rabbit_exchange:declare(${exchangeNamed(name)}, topic, false, false, false, [], <<"test">>)`;
const deletion = (name: string) =>
  `rabbit_exchange:delete(${exchangeNamed(name)}, false, <<"test">>)`;

export const declareExchange = (name: string) => rabbitmqctl('eval', `${declaration(name)}.`);
export const deleteExchange = (name: string) => rabbitmqctl('eval', `${deletion(name)}.`);
/** Deletes an exchange and declares it again at once, which leaves it without bindings. */
export const replaceExchange = (name: string) =>
  rabbitmqctl('eval', `${deletion(name)}, ${declaration(name)}.`);
