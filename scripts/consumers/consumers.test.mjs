// Installs the package into new Angular CLI workspaces by the docs' own commands, and uses it.
// One scenario alone: node --test-name-pattern='Angular 22' scripts/consumers/consumers.test.mjs
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { after, before, describe, test } from 'node:test';
import { launchOptions } from '../../integration/serve/chromium.mjs';
import { manifest, root } from '../published.mjs';
import { commandIn } from './documented-commands.mjs';
import { followGuide } from './guide-app.mjs';
import { clickLegacyApp, LEGACY_FILES, writeLegacyApp } from './legacy-app.mjs';
import { clickReadmeApp, writeReadmeApp } from './readme-app.mjs';
import { clickTourApp, writeTourApp } from './tour-app.mjs';
import { visit } from './visit.mjs';
import { Workspace } from './workspace.mjs';

const OLD_PACKAGE = '@ngxs-labs/entity-state';

/** The kinds of state that `ng generate` writes beside the default. Each brings three specs. */
const GENERATED = [
  ['shop/line-item', '--id-strategy=entity'],
  ['order', '--id-type=number'],
  ['ticket', '--id-type=number', '--id-strategy=incrementing'],
];

function ngAdd(workspace, page) {
  const [, ...args] = commandIn(page, /^ng add /);
  // The flag answers the question that a terminal would ask.
  return workspace.ng(...args, '--skip-confirmation');
}

async function runSpecs(workspace, major) {
  const args = ['test', '--watch=false', '--include=**/*.state.spec.ts'];
  if (major > 20) return workspace.ng(...args);
  const { executablePath, args: flags } = launchOptions();
  workspace.env.CHROME_BIN = executablePath;
  workspace.env.CHROMIUM_FLAGS_FOR_KARMA = flags.join(' ');
  workspace.copy('karma.conf.cjs', 'karma.conf.cjs');
  return workspace.ng(...args, '--karma-config=karma.conf.cjs');
}

describe('consumers', { concurrency: 2 }, () => {
  before(() => {
    const [command, ...args] = commandIn('README.md', /^npm pack/);
    execFileSync(command, args, { cwd: root, stdio: 'pipe' });
  });
  after(() => rmSync(join(root, `${manifest.name}-${manifest.version}.tgz`)));

  test("installed from git, it runs the README's example", async () => {
    const workspace = await Workspace.create(21);
    await workspace.run(...commandIn('docs/schematics.md', /^npm install git/));
    writeReadmeApp(workspace);
    await visit(await workspace.build(), clickReadmeApp);
  });

  test('the guide, followed word for word, gives a working Orders app', followGuide);

  for (const major of [20, 21, 22]) {
    test(`on Angular ${major}: ng add, ng generate, the README and every entry point`, async () => {
      const workspace = await Workspace.create(major);
      await ngAdd(workspace, major === 21 ? 'README.md' : 'docs/schematics.md');
      assert.equal(workspace.installedMajor('@angular/core'), major);
      assert.equal(workspace.installedMajor('@ngxs/store'), major);
      // This fails on a peer that is missing or out of range.
      await workspace.run('npm', 'ls', '--all', '@angular/core', '@ngxs/store', 'rxjs');
      assert.match(
        workspace.read('src/app/app.config.ts'),
        /provideStore\(\[\], { developmentMode: isDevMode\(\) }\)/,
      );

      await workspace.ng(...commandIn('docs/schematics.md', /^ng generate /).slice(1));
      for (const args of GENERATED) await workspace.ng('generate', 'ngxs-entities:state', ...args);
      assert.match(
        await runSpecs(workspace, major),
        /Tests +12 passed \(12\)|Executed 12 of 12 SUCCESS/,
      );

      writeReadmeApp(workspace);
      await visit(await workspace.build(), clickReadmeApp);

      await writeTourApp(workspace);
      await visit(await workspace.build(), clickTourApp);
    });
  }

  test('under the old name it runs an app written for 0.1.0, which ng add migrates', async () => {
    // In this checkout the old name is the real 0.1.0, so this shows that the app is written for it.
    execFileSync('npx', ['--no', '--', 'tsc', '-p', 'scripts/consumers/legacy'], {
      cwd: root,
      stdio: 'inherit',
    });

    const workspace = await Workspace.create(20);
    writeLegacyApp(workspace);
    await workspace.run('npm', 'install', '@ngxs/store@20');
    await workspace.run(...commandIn('docs/migrating.md', /^npm install /));
    await visit(await workspace.build(), clickLegacyApp);

    const sources = () => LEGACY_FILES.map((file) => workspace.read(`src/${file}`));
    const migrated = sources().map((text) => text.replaceAll(OLD_PACKAGE, 'ngxs-entities'));
    await ngAdd(workspace, 'docs/migrating.md');
    assert.deepEqual(sources(), migrated);
    assert.throws(() => workspace.installedMajor(OLD_PACKAGE), { code: 'ENOENT' });
    await visit(await workspace.build(), clickLegacyApp);
  });
});
