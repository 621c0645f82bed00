/** @jest-environment node */
import { UnitTestTree } from '@angular-devkit/schematics/testing';
import { join } from 'node:path';
import ts from 'typescript';
import { createWorkspace } from '../testing/workspace';

const OLD = '@ngxs-labs/entity-state';
const APP = '/projects/shop/src';
const CONFIG = `${APP}/app/app.config.ts`;
const STORE = 'provideStore([], { developmentMode: isDevMode() })';

async function ngAdd(files: Record<string, string | Buffer> = {}, appOptions = {}) {
  const { runner, tree, warnings } = await createWorkspace(appOptions);
  for (const [path, content] of Object.entries(files)) {
    if (tree.exists(path)) tree.overwrite(path, content);
    else tree.create(path, content);
  }
  return { tree: await runner.runSchematic('ng-add', {}, tree), runner, warnings };
}

const contents = (tree: UnitTestTree) => tree.files.sort().map((path) => tree.readContent(path));

describe('ng add: the store', () => {
  it('is added to a standalone application', async () => {
    const { tree, warnings } = await ngAdd();
    expect(tree.readText(CONFIG)).toContain("import { provideStore } from '@ngxs/store'");
    expect(tree.readText(CONFIG)).toMatch(/import {[^}]*isDevMode[^}]*} from '@angular\/core'/);
    expect(tree.readText(CONFIG)).toContain(STORE);
    expect(warnings).toEqual([]);
  });

  it('is added to an NgModule application', async () => {
    const { tree } = await ngAdd({}, { standalone: false });
    expect(tree.readText(`${APP}/app/app-module.ts`)).toContain(STORE);
  });

  it.each([
    "import { provideStore } from '@ngxs/store'; provideStore([]);",
    "import { provideStore as ngxs } from '@ngxs/store'; ngxs([]);",
    "import * as ngxs from '@ngxs/store'; ngxs.provideStore([]);",
    "import { NgxsModule } from '@ngxs/store'; NgxsModule\n  .forRoot([]);",
  ])('is not added beside %j', async (code) => {
    const { tree } = await ngAdd({ [`${APP}/app/core/store.ts`]: code });
    expect(tree.readText(CONFIG)).not.toContain('provideStore');
  });

  it.each([
    ['a spec', 'a.spec.ts', "import { provideStore } from '@ngxs/store'; provideStore([]);"],
    ['a comment', 'a.ts', "import { Store } from '@ngxs/store'; // provideStore([])"],
    ['NgRx', 'a.ts', "import { provideStore } from '@ngrx/store'; provideStore();"],
  ])('is added when only %s has one', async (_, file, code) => {
    const { tree } = await ngAdd({ [`${APP}/${file}`]: code });
    expect(tree.readText(CONFIG)).toContain(STORE);
  });

  it('is not added when a library of the workspace provides it', async () => {
    const { runner, angular, tree } = await createWorkspace();
    const before = await angular('library', { name: 'core' }, tree);
    const code = "import { provideStore } from '@ngxs/store'; provideStore([]);";
    before.create('/projects/core/src/store.ts', code);
    const after = await runner.runSchematic('ng-add', {}, before);
    expect(after.readText(CONFIG)).not.toContain('provideStore');
  });

  it('goes only to the application that is named, when there are several', async () => {
    const { runner, angular, tree, warnings } = await createWorkspace();
    const before = await angular('application', { name: 'admin' }, tree);
    const unnamed = await runner.runSchematic('ng-add', {}, before);
    expect(warnings).toEqual([expect.stringContaining('--project')]);

    const after = await runner.runSchematic('ng-add', { project: 'admin' }, unnamed);
    expect(after.readText('/projects/admin/src/app/app.config.ts')).toContain(STORE);
    expect(after.readText(CONFIG)).not.toContain('provideStore');
    await expect(runner.runSchematic('ng-add', { project: 'x' }, after)).rejects.toThrow(
      'There is no project "x". This workspace has: shop, admin.',
    );
  });

  it('is left to the user when the bootstrap cannot be read, and the rest is done', async () => {
    const main = `import { bootstrapApplication } from '@angular/platform-browser';
      bootstrapApplication(App, loadConfig());`;
    const { tree, warnings } = await ngAdd({
      [`${APP}/main.ts`]: main,
      [`${APP}/a.ts`]: `import '${OLD}';`,
    });
    expect(warnings).toEqual([expect.stringContaining(`Add ${STORE}`)]);
    expect(tree.readText(`${APP}/main.ts`)).toBe(main);
    expect(tree.readText(`${APP}/a.ts`)).toBe("import 'ngxs-entities';");
  });

  it('is not added again by a second run, which changes nothing', async () => {
    const { tree, runner } = await ngAdd();
    const once = contents(tree);
    expect(contents(await runner.runSchematic('ng-add', {}, tree))).toEqual(once);
    expect(runner.tasks).toEqual([]);
  });
});

describe('ng add: package.json', () => {
  it('gains the NGXS of the installed Angular, and loses the old package', async () => {
    const { tree, runner } = await ngAdd({
      '/package.json': JSON.stringify({
        dependencies: { '@angular/core': 'next', [OLD]: '0.1.0' },
      }),
      '/node_modules/@angular/core/package.json': '{ "version": "22.1.0" }',
    });
    expect(tree.readJson('/package.json')).toEqual({
      dependencies: { '@angular/core': 'next', '@ngxs/store': '^22.0.0' },
    });
    expect(runner.tasks.map(({ name }) => name)).toEqual(['node-package']);
  });

  it('keeps the NGXS that it has', async () => {
    const manifest = '{ "devDependencies": { "@ngxs/store": "21.0.0" } }';
    const { tree } = await ngAdd({ '/package.json': manifest });
    expect(tree.readText('/package.json')).toBe(manifest);
  });

  it('is refused when it does not tell the version of Angular', async () => {
    await expect(ngAdd({ '/package.json': '{}' })).rejects.toThrow('version of Angular');
  });
});

describe('ng add: imports of the old package', () => {
  const file = `${APP}/a.ts`;

  it('are rewritten in every form, and no other byte changes', async () => {
    const code = (name: string) =>
      [
        `\uFEFF// Größe 🙂, once from '${OLD}'`,
        `import { Add } from "${name}";`,
        `import type { Updater } from '${name}';`,
        `import { dispatcher } from '${name}/topics';`,
        `export * from '${name}';`,
        `import old = require('${name}');`,
        `type Model = import('${name}').EntityStateModel<object>;`,
        `declare module '${name}' {}`,
        `import(\`${name}\`); require('${name}'); jest.mock('${name}');`,
        `import '${OLD}-extras'; console.log('${OLD}');`,
      ].join('\r\n');
    const { tree, warnings } = await ngAdd({ [file]: code(OLD) });
    expect(tree.read(file)?.toString()).toBe(code('ngxs-entities'));
    expect(warnings).toEqual([]);
  });

  it('are rewritten in a file that is not UTF-8', async () => {
    const code = (name: string) => Buffer.from(`/* Größe */ import '${name}';`, 'latin1');
    const { tree } = await ngAdd({ [file]: code(OLD) });
    expect(tree.read(file)).toEqual(code('ngxs-entities'));
  });

  it.each([
    `${OLD}/lib/internal`,
    `${OLD}/lib/actions/type-alias`,
    `${OLD}/public_api`,
    `node_modules/${OLD}/lib/internal`,
    `../../../node_modules/${OLD}`,
  ])('go from %s to the entry point', async (path) => {
    const code = (name: string) => `import { Dictionary, Payload as elvis } from '${name}';`;
    const { tree, warnings } = await ngAdd({ [file]: code(path) });
    expect(tree.readText(file)).toBe(code('ngxs-entities'));
    expect(warnings).toEqual([]);
  });

  it("bring a warning for just those names of its files that we don't export", async () => {
    const old = join(__dirname, '../../../../node_modules', OLD, 'lib');
    const oldFiles = ts.sys.readDirectory(old, ['.d.ts']);
    const index = join(__dirname, '../../src/index.ts');
    const program = ts.createProgram([index, ...oldFiles], { noLib: true, types: [] });
    const checker = program.getTypeChecker();
    const namesOf = (path: string) =>
      checker
        .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(path)!)!)
        .map(({ name }) => name);
    const names = [...new Set(oldFiles.flatMap(namesOf))];
    const lacking = names.filter((name) => !namesOf(index).includes(name));

    const { warnings } = await ngAdd({ [file]: `export { ${names} } from '${OLD}/lib/internal';` });
    expect(warnings).toEqual([expect.stringContaining(`${file} uses ${lacking.join(', ')} of`)]);
  });

  it.each([`import * as old from '${OLD}/lib/internal';`, `jest.mock('${OLD}/lib/internal');`])(
    'bring a warning when they take a whole file, as in %s',
    async (code) => {
      const { warnings } = await ngAdd({ [file]: code });
      expect(warnings).toEqual([
        expect.stringContaining(`${file} used all of ${OLD}/lib/internal`),
      ]);
    },
  );

  it.each(['/node_modules/x/a.js', '/dist/a.js', '/.angular/a.js'])('stay in %s', async (path) => {
    const { tree } = await ngAdd({ [path]: `import '${OLD}';` });
    expect(tree.readText(path)).toContain(OLD);
  });
});
