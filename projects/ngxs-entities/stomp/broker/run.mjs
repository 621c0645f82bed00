// Runs the specs of this folder against a real RabbitMQ. Arguments go to jest.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { startRabbitMq } from './rabbitmq.mjs';

const jest = createRequire(import.meta.url).resolve('jest/bin/jest');
const config = fileURLToPath(new URL('jest.config.js', import.meta.url));
const broker = startRabbitMq();
let tests;

for (const signal of ['SIGINT', 'SIGTERM']) {
  process.on(signal, () => (tests ? tests.kill(signal) : broker.stop()));
}

try {
  const env = { ...process.env, BROKER: JSON.stringify(await broker.ready) };
  const args = [jest, '--runInBand', '--config', config, ...process.argv.slice(2)];
  tests = spawn(process.execPath, args, { env, stdio: 'inherit' });
  const [code] = await once(tests, 'exit');
  process.exitCode = code ?? 1;
} finally {
  await broker.stop();
}
