import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import projectConfig from '../../jest.config.js';
import { root } from '../published.mjs';

export const baseConfig = { ...projectConfig, rootDir: root };

/** Runs Jest with a config. The resolvers read `packed` from the environment. Says if it passed. */
export function runJest({ project, entries }, config, args = []) {
  const file = join(project, 'jest.config.json');
  writeFileSync(file, JSON.stringify(config));
  const { status } = spawnSync('npx', ['--no', '--', 'jest', '--config', file, ...args], {
    cwd: root,
    stdio: 'inherit',
    env: { ...process.env, PACKED_LIBRARY: JSON.stringify({ project, entries }) },
  });
  return status === 0;
}
