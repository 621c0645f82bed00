import assert from 'node:assert/strict';
import { readPage } from '../doc-examples.mjs';
import { root } from '../published.mjs';

/** The docs' name for the folder that holds this repository. */
const CLONE = '/path/to/clone';

/** The commands of an `sh` block, as words, with this checkout as the clone. */
export function commandsOf(block) {
  return block
    .replace(/#.*/g, '')
    .split(/\n|&&/)
    .filter((command) => command.trim())
    .map((command) =>
      command
        .trim()
        .split(/ +/)
        .map((word) => word.replace(`${CLONE}/`, root).replace(CLONE, root)),
    );
}

/** The one command in a page's `sh` blocks that matches. */
export function commandIn(page, pattern) {
  const commands = [...readPage(page).matchAll(/^```sh\n([^]*?)^```/gm)]
    .flatMap(([, block]) => commandsOf(block))
    .filter((words) => pattern.test(words.join(' ')));
  assert.equal(commands.length, 1, `${page} should have one command like ${pattern}.`);
  return commands[0];
}
