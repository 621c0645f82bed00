// Installs the last build into new Angular CLI workspaces, and uses it as its users would.
// One scenario alone: node --test-name-pattern='Angular 22' scripts/consumers/consumers.test.mjs
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { describe, test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { launchOptions } from '../../integration/serve/chromium.mjs';
import { pack, root } from '../published.mjs';
import { scratchFolder } from '../scratch-folder.mjs';
import { clickLegacyApp, LEGACY_FILES, writeLegacyApp } from './legacy-app.mjs';
import { clickReadmeApp, writeReadmeApp } from './readme-app.mjs';
import { clickTourApp, writeTourApp } from './tour-app.mjs';
import { visit } from './visit.mjs';
import { Workspace } from './workspace.mjs';

const OLD_PACKAGE = '@ngxs-labs/entity-state';
const { tarball } = pack(scratchFolder('tarball'));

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
  test("installed from git, it runs the README's example", async () => {
    const workspace = await Workspace.create(21);
    await workspace.run('npm', 'install', '@ngxs/store@21', `git+${pathToFileURL(root)}`);
    writeReadmeApp(workspace);
    await visit(await workspace.build(), clickReadmeApp);
  });

  for (const major of [20, 21, 22]) {
    test(`on Angular ${major}: ng add, ng generate, the README and every entry point`, async () => {
      const workspace = await Workspace.create(major);
      await workspace.ng('add', tarball, '--skip-confirmation');
      assert.equal(workspace.installedMajor('@angular/core'), major);
      assert.equal(workspace.installedMajor('@ngxs/store'), major);
      // This fails on a peer that is missing or out of range.
      await workspace.run('npm', 'ls', '--all', '@angular/core', '@ngxs/store', 'rxjs');
      assert.match(workspace.read('src/app/app.config.ts'), /provideStore\(\[\]\)/);

      await workspace.ng('generate', 'ngxs-entities:state', 'todo');
      await workspace.ng(
        'generate',
        'ngxs-entities:state',
        'shop/line-item',
        '--id-strategy=entity',
      );
      assert.match(
        await runSpecs(workspace, major),
        /Tests +6 passed \(6\)|Executed 6 of 6 SUCCESS/,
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
    // A tarball stands in for `npm:ngxs-entities`, which installs the same files in the same place.
    await workspace.run('npm', 'install', '@ngxs/store@20', `${OLD_PACKAGE}@file:${tarball}`);
    await visit(await workspace.build(), clickLegacyApp);

    const sources = () => LEGACY_FILES.map((file) => workspace.read(`src/${file}`));
    const migrated = sources().map((text) => text.replaceAll(OLD_PACKAGE, 'ngxs-entities'));
    await workspace.ng('add', tarball, '--skip-confirmation');
    assert.deepEqual(sources(), migrated);
    assert.throws(() => workspace.installedMajor(OLD_PACKAGE), { code: 'ENOENT' });
    await visit(await workspace.build(), clickLegacyApp);
  });
});
