// Checks the tarball of the last build: its manifest, its contents, publint and its types.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { posix } from 'node:path';
import { entryPoints, manifest, pack, readJson, root } from './published.mjs';
import { scratchFolder } from './scratch-folder.mjs';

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

const run = (...args) => execFileSync('npx', ['--no', '--', ...args], { stdio: 'inherit' });

const { tarball, files } = pack(scratchFolder('package'));
checkManifestsAgree();
checkContents(files);
run('publint', 'run', tarball, '--strict');
const subpaths = entryPoints().map(({ subpath }) => subpath);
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
