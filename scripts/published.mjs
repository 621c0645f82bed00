// The package as it is published: its manifest, its entry points and its tarball.
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

export const library = join(root, 'projects/ngxs-entities');

export const readJson = (...path) => JSON.parse(readFileSync(join(...path), 'utf8'));

export const manifest = readJson(root, 'package.json');

/** The import path, the index.ts and the built files of each entry point. Throws if one is not built. */
export function entryPoints() {
  return Object.entries(manifest.exports)
    .filter(([, target]) => target.types)
    .map(([subpath, target]) => {
      const name = manifest.name + subpath.slice(1);
      const bundle = join(root, target.default);
      if (!existsSync(bundle)) throw new Error(`${name} is not built. Run "npm run build" first.`);
      const source = join(library, subpath === '.' ? 'src' : subpath, 'index.ts');
      const isPublic = !subpath.endsWith('/internals');
      return { name, subpath, isPublic, source, bundle, types: join(root, target.types) };
    });
}

/** Packs the last build into a folder. Returns the tarball's path and the files in it. */
export function pack(folder) {
  entryPoints();
  const args = ['pack', '--ignore-scripts', '--json', '--pack-destination', folder];
  const [{ filename, files }] = JSON.parse(execFileSync('npm', args, { cwd: root }));
  return { tarball: join(folder, filename), files: files.map(({ path }) => path) };
}
