import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './published.mjs';

const BLOCK = /^( *)```(?:ts|typescript)\b.*\n([^]*?)^ *```/gm;
const MARKER = /<!-- compile only: (.+?) -->\s*$/;

export const readPage = (page) => readFileSync(join(root, page), 'utf8').replaceAll('\r\n', '\n');

/** The README and the pages under docs/ of a folder of the checkout. */
export function pagesIn(folder) {
  const docs = readdirSync(join(root, folder, 'docs')).filter((file) => file.endsWith('.md'));
  return [join(folder, 'README.md'), ...docs.map((file) => join(folder, 'docs', file))];
}

/**
 * The TypeScript blocks of a Markdown page. `line` is the page's line of the opening fence. `name`
 * is `todo.state` for a block that starts with the comment `// todo.state.ts`. `compileOnly` is the
 * reason why a block cannot be run, if there is one.
 */
export function examplesOf(page) {
  const text = readPage(page);
  return [...text.matchAll(BLOCK)].map(({ 2: code, index }) => {
    const above = text.slice(0, index);
    const declared = /^ *declare (?:const|let|function|class) (\w+)/m.exec(code)?.[1];
    return {
      code,
      line: above.split('\n').length,
      name: /^ *\/\/ ([\w./-]+)\.ts\n/.exec(code)?.[1],
      compileOnly: MARKER.exec(above)?.[1] ?? (declared && `${declared} is only declared`),
    };
  });
}
