import { execFileSync } from 'node:child_process';
import { mkdirSync, symlinkSync } from 'node:fs';
import { join, relative } from 'node:path';
import { entryPoints, manifest, pack, root } from './published.mjs';
import { scratchFolder } from './scratch-folder.mjs';

/**
 * Packs the last build and unpacks it as a dependency of an empty project outside the checkout, where
 * nothing resolves to the source. The project's other packages are the checkout's.
 */
export function installPacked() {
  const scratch = scratchFolder('packed');
  symlinkSync(join(root, 'node_modules'), join(scratch, 'node_modules'), 'junction');

  const project = join(scratch, 'project');
  const installed = join(project, 'node_modules', manifest.name);
  mkdirSync(installed, { recursive: true });
  const { tarball, files } = pack(scratch);
  execFileSync('tar', ['-xzf', tarball, '-C', installed, '--strip-components=1']);

  const unpacked = (file) => join(installed, relative(root, file));
  const entries = entryPoints().map((entry) => ({
    ...entry,
    bundle: unpacked(entry.bundle),
    types: unpacked(entry.types),
  }));
  return { project, entries, tarball, files };
}
