import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './published.mjs';

const BLOCK = /^( *)```(?:ts|typescript)\b.*\n([^]*?)^ *```/gm;

/**
 * The TypeScript blocks of a Markdown page. `line` is the page's line of the opening fence. `name`
 * is `todo.state` for a block that starts with the comment `// todo.state.ts`.
 */
export function examplesOf(page) {
  const text = readFileSync(join(root, page), 'utf8').replaceAll('\r\n', '\n');
  return [...text.matchAll(BLOCK)].map(({ 2: code, index }) => ({
    code,
    line: text.slice(0, index).split('\n').length,
    name: /^ *\/\/ ([\w./-]+)\.ts\n/.exec(code)?.[1],
  }));
}
