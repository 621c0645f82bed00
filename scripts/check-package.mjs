// Checks the tarball of the last build: its manifest, its contents, its exports, publint and its types.
import '@angular/compiler';
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { posix } from 'node:path';
import { pathToFileURL } from 'node:url';
import { checkInferredTypes } from './inferred-types.mjs';
import { installPacked } from './install-packed.mjs';
import { exportsOf, packageOptions, sourceOptions } from './module-exports.mjs';
import { manifest, readJson, root } from './published.mjs';

const DIST = 'dist/ngxs-entities';
const WORKSPACE_FIELDS = ['files', 'scripts', 'overrides', 'allowScripts', 'devDependencies'];

/** A manifest's values with every path made relative to the root, given the manifest's folder. */
function fromRoot(value, folder) {
  if (typeof value === 'string') {
    const isPath = /^\.\/|\.(mjs|d\.m?ts)$/.test(value);
    return isPath ? posix.join(folder, value).replace(/\.d\.ts$/, '.d.mts') : value;
  }
  if (typeof value !== 'object') return value;
  return Object.fromEntries(
    Object.entries(value)
      .filter(([key]) => key !== './package.json')
      .map(([key, inner]) => [key, fromRoot(inner, folder)]),
  );
}

function checkManifestsAgree() {
  const published = { ...manifest };
  for (const field of WORKSPACE_FIELDS) delete published[field];
  // For `moduleResolution: node10`, where the core's types would not find those of the internals.
  assert.deepEqual(published.typesVersions['*'].internals, [manifest.exports['./internals'].types]);
  delete published.typesVersions;
  // ng-packagr writes this one from projects/ngxs-entities/package.json and the entry points.
  const { type, ...built } = readJson(root, DIST, 'package.json');
  assert.equal(type, 'module');
  assert.deepEqual(fromRoot(published, '.'), fromRoot(built, DIST));
}

function checkContents(files) {
  const needed = ['README.md', 'LICENSE', posix.normalize(manifest.schematics)];
  const missing = needed.filter((file) => !files.includes(file));
  const sources = files.filter((file) => /\.ts$|\.spec\.js$|\/testing\//.test(file));
  assert.deepEqual({ missing, sources }, { missing: [], sources: [] });
}

function same(subject, actual, expected) {
  const missing = expected.filter((name) => !actual.includes(name));
  const extra = actual.filter((name) => !expected.includes(name));
  if (missing.length > 0) console.error(`${subject}: missing ${missing.join(', ')}.`);
  if (extra.length > 0) console.error(`${subject}: unexpected ${extra.join(', ')}.`);
  if (missing.length + extra.length > 0) process.exitCode = 1;
}

async function checkExports(entries) {
  const names = (exported) => exported.map(({ name }) => name);
  const values = (exported) => names(exported.filter(({ isValue }) => isValue));
  const filesOf = (kind) => entries.map((entry) => entry[kind]);
  const inSources = exportsOf(filesOf('source'), sourceOptions);
  const inTypes = exportsOf(filesOf('types'), packageOptions);

  for (const [at, { name, isPublic, bundle }] of entries.entries()) {
    const [source, types] = [inSources[at], inTypes[at]];
    const code = Object.keys(await import(pathToFileURL(bundle)));
    same(`The code of ${name}`, code, values(source));
    same(`The types of ${name}`, names(types), names(source));
    if (isPublic) {
      // The bundler of types turns `export type { AClass }` into a value that the code lacks.
      same(`The values in the types of ${name}`, values(types), code);
      const marked = names(types).filter((exported) => exported.startsWith('ɵ'));
      same(`The ɵ names of ${name}`, marked, []);
    }
    console.log(`Compared ${name} with the ${source.length} exports of its index.ts.`);
  }
}

const run = (...args) => execFileSync('npx', ['--no', '--', ...args], { stdio: 'inherit' });

const { project, tarball, files, entries } = installPacked();
checkManifestsAgree();
checkContents(files);
await checkExports(entries);
if ((await checkInferredTypes(project, entries)) > 0) process.exitCode = 1;
run('publint', 'run', tarball, '--strict');
const subpaths = entries.map(({ subpath }) => subpath);
run(
  'attw',
  tarball,
  '--profile',
  'esm-only',
  '--format',
  'table-flipped',
  '--entrypoints',
  ...subpaths,
);
