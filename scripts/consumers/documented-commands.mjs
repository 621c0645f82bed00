import assert from 'node:assert/strict';
import { readPage } from '../doc-examples.mjs';
import { root } from '../published.mjs';

/** The docs' name for the folder that holds this repository. */
const CLONE = '/path/to/clone';

/** The one command in a page's `sh` blocks that matches, as words, with this checkout as the clone. */
export function commandIn(page, pattern) {
  const commands = [...readPage(page).matchAll(/^```sh\n([^]*?)^```/gm)]
    .flatMap(([, block]) => block.replace(/#.*/g, '').split(/\n|&&/))
    .map((command) => command.trim())
    .filter((command) => pattern.test(command));
  assert.equal(commands.length, 1, `${page} should have one command like ${pattern}.`);
  return commands[0]
    .split(/ +/)
    .map((word) => word.replace(`${CLONE}/`, root).replace(CLONE, root));
}
