import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** A folder outside the checkout. It goes when the process ends, unless KEEP_SCRATCH is set. */
export function scratchFolder(name) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), `ngxs-entities-${name}-`)));
  process.on('exit', () => {
    if (process.env.KEEP_SCRATCH) console.log(`Kept ${folder}`);
    else rmSync(folder, { recursive: true, force: true });
  });
  return folder;
}
