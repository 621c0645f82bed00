// Does what ng-packagr and tsc leave undone in dist/.
import { cpSync, readdirSync, rmSync } from 'node:fs';
import { restoreDefaultExports } from './default-exports.mjs';
import { entryPoints } from './published.mjs';
import { importByFile } from './relative-imports.mjs';

const DIST = 'dist/ngxs-entities';

cpSync('projects/ngxs-entities/schematics', `${DIST}/schematics`, {
  recursive: true,
  filter: (path) => !/\.ts$|tsconfig\.json$|testing$/.test(path),
});

// The published manifest has no "type", so only this extension marks the declarations as ESM.
for (const file of readdirSync(`${DIST}/types`).filter((name) => name.endsWith('.d.ts'))) {
  cpSync(`${DIST}/types/${file}`, `${DIST}/types/${file.replace(/\.ts$/, '.mts')}`);
}

const entries = entryPoints();
restoreDefaultExports(entries);

// So that a web worker can load the dispatcher from its URL.
importByFile(
  entries.find(({ subpath }) => subpath === './dispatcher'),
  entries,
);

// The published manifest's "files" decides what is packed.
rmSync(`${DIST}/.npmignore`, { force: true });
