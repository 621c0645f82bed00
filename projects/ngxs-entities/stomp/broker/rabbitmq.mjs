import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

const HOST = '127.0.0.1';
const LOOPBACK_ONLY = '-kernel inet_dist_use_interface {127,0,0,1}';
// Debian's wrapper in /usr/sbin would switch user and use the system's folders.
const SERVER = process.env.RABBITMQ_SERVER ?? '/usr/lib/rabbitmq/bin/rabbitmq-server';

async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, HOST));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

function accepts(port) {
  const socket = connect(port, HOST);
  return once(socket, 'connect')
    .then(
      () => true,
      () => false,
    )
    .finally(() => socket.destroy());
}

/**
 * Starts a RabbitMQ of its own, on free loopback ports and in a temporary folder. `ready` resolves
 * with its Web STOMP URL, and with the command and environment that control it.
 */
export function startRabbitMq() {
  if (!existsSync(SERVER)) {
    throw new Error(`No ${SERVER}. Install rabbitmq-server, or set RABBITMQ_SERVER to its script.`);
  }
  const home = mkdtempSync(join(tmpdir(), 'ngxs-entities-broker-'));
  const children = [];
  let output = '';
  let stopping = false;

  async function launch(command, args, env, port) {
    if (stopping) {
      throw new Error('The broker was stopped while it was starting.');
    }
    // In a process group of its own, so that stopping it reaches the Erlang VM behind the script.
    const child = spawn(command, args, { env, detached: true, stdio: ['ignore', 'pipe', 'pipe'] });
    const closed = new Promise((resolve) => child.on('close', resolve));
    children.unshift({ child, closed });
    child.on('error', (error) => (output += error.message));
    child.stdout.on('data', (text) => (output += text));
    child.stderr.on('data', (text) => (output += text));
    for (const deadline = Date.now() + 180_000; !(await accepts(port)); await sleep(200)) {
      if (child.exitCode !== null || child.signalCode !== null || Date.now() > deadline) {
        throw new Error(`${command} did not start:\n${output}`);
      }
    }
  }

  async function start() {
    const [webStomp, distribution, epmd] = await freePorts(3);
    writeFileSync(join(home, 'plugins'), '[rabbitmq_web_stomp].');
    writeFileSync(
      join(home, 'rabbitmq.conf'),
      [
        'listeners.tcp = none',
        'stomp.listeners.tcp = none',
        `web_stomp.tcp.ip = ${HOST}`,
        `web_stomp.tcp.port = ${webStomp}`,
        `distribution.listener.interface = ${HOST}`,
        '',
      ].join('\n'),
    );
    const env = {
      PATH: process.env.PATH,
      LANG: 'C.UTF-8',
      HOME: home,
      ERL_EPMD_ADDRESS: HOST,
      ERL_EPMD_PORT: String(epmd),
      RABBITMQ_NODENAME: 'test@localhost',
      RABBITMQ_DIST_PORT: String(distribution),
      RABBITMQ_CONF_ENV_FILE: join(home, 'rabbitmq-env.conf'),
      RABBITMQ_CONFIG_FILE: join(home, 'rabbitmq.conf'),
      RABBITMQ_ENABLED_PLUGINS_FILE: join(home, 'plugins'),
      RABBITMQ_MNESIA_BASE: join(home, 'data'),
      RABBITMQ_LOG_BASE: join(home, 'log'),
      RABBITMQ_SERVER_ADDITIONAL_ERL_ARGS: LOOPBACK_ONLY,
      RABBITMQ_CTL_ERL_ARGS: LOOPBACK_ONLY,
    };
    await launch('epmd', ['-address', HOST], env, epmd);
    await launch(SERVER, [], env, webStomp);
    return { url: `ws://${HOST}:${webStomp}/ws`, ctl: join(dirname(SERVER), 'rabbitmqctl'), env };
  }

  async function stop() {
    stopping = true;
    for (const { child, closed } of children.splice(0)) {
      if (child.pid && child.exitCode === null && child.signalCode === null) {
        process.kill(-child.pid, 'SIGTERM');
      }
      await closed;
    }
    rmSync(home, { recursive: true, force: true });
  }

  return { ready: start(), stop };
}
