import { execFileSync } from 'node:child_process';
import { readdirSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '../scratch-folder.mjs';

const angular = (version) =>
  ['common', 'compiler', 'core', 'forms', 'platform-browser', 'platform-server', 'router'].map(
    (name) => `@angular/${name}@${version}`,
  );
const ngxs = (version, ...names) => names.map((name) => `@ngxs/${name}@${version}`);

/** The supported majors beside the checkout's own. What is not listed comes from the checkout. */
const PACKAGES = {
  20: [
    ...angular('20.3.34'),
    ...ngxs('20.1.0', 'store', 'devtools-plugin', 'logger-plugin', 'storage-plugin'),
  ],
  // NGXS has not published these plugins at 22, so those of 21 run on it.
  22: [...angular('22.3.4'), ...ngxs('22.0.0', 'store')],
};

/** Puts a major of Angular and NGXS into a project. */
export function installFramework(project, major) {
  if (!PACKAGES[major]) {
    throw new Error(
      `"${major}" is no major to test on. Use ${Object.keys(PACKAGES).join(' or ')}.`,
    );
  }
  // In the project itself, npm would remove the unpacked library.
  const folder = scratchFolder(`angular-${major}`);
  writeFileSync(join(folder, 'package.json'), '{}');
  // Without the peers, so that the checkout's RxJS stays the only one.
  const flags = ['--omit=peer', '--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error'];
  execFileSync('npm', ['install', '--prefix', folder, ...flags, ...PACKAGES[major]], {
    stdio: 'inherit',
  });
  for (const name of readdirSync(join(folder, 'node_modules'))) {
    renameSync(join(folder, 'node_modules', name), join(project, 'node_modules', name));
  }
}
