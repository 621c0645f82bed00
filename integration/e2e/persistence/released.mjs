import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build } from 'esbuild';

/** Version 1.0.0, which stores format 1. */
const RELEASE = '1841f20';
const root = join(import.meta.dirname, '../../..');

/**
 * Bundles a page with the released library, whose source it takes from git, in place of this one.
 *
 * @param {import('esbuild').BuildOptions} options
 * @returns {Promise<Uint8Array>}
 */
export async function bundleWithReleased(options) {
  const folder = mkdtempSync(join(tmpdir(), 'ngxs-entities-released-'));
  try {
    const archive = join(folder, 'source.tar');
    const paths = ['projects/ngxs-entities', 'tsconfig.json'];
    execFileSync('git', ['archive', '--output', archive, RELEASE, ...paths], { cwd: root });
    execFileSync('tar', ['-xf', archive], { cwd: folder });
    const { outputFiles = [], metafile } = await build({
      ...options,
      tsconfig: join(folder, 'tsconfig.json'),
      nodePaths: [join(root, 'node_modules')],
      bundle: true,
      write: false,
      metafile: true,
    });
    const inputs = Object.keys(metafile?.inputs ?? {});
    if (!inputs.some((file) => /-released-.*with-entity-persistence/.test(file)))
      throw new Error('The page was not bundled from the released source.');
    return outputFiles[0].contents;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
