// Reads docs/guide.md as a list of things to do, and does those that change files.
import assert from 'node:assert/strict';
import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { readPage } from '../doc-examples.mjs';
import { commandsOf } from './documented-commands.mjs';

export const GUIDE = 'docs/guide.md';

/** The guide's steps. Each has a heading, and the commands and code blocks under it. */
export function stepsOfGuide() {
  const [, ...sections] = readPage(GUIDE).split(/^## /m);
  return sections.map((section) => ({
    heading: section.split('\n')[0],
    hasTrial: section.includes('**Try it.**'),
    tasks: [...section.matchAll(/^```(\w*)\n([^]*?)^```/gm)].flatMap(([, language, text]) =>
      language === 'sh' ? commandsOf(text).map((words) => ({ words })) : [readBlock(text)],
    ),
  }));
}

/** The first line of a block names a file, and says whether to write, change or just read it. */
function readBlock(text) {
  const [, mark, path, code] =
    /^(\/\/|<!--|<!-- in|\+\+\+) (\S+)(?: -->)?\n([^]*)/.exec(text) ?? [];
  assert.ok(path, `A block of ${GUIDE} does not start with the name of its file:\n${text}`);
  return { path, code, apply: { '+++': change, '<!-- in': quote }[mark] ?? write };
}

/** Does a step in an app's folder. Commands other than `mkdir` and `cp` go to `run`. */
export async function follow({ tasks }, folder, run) {
  for (const { words, path, code, apply } of tasks) {
    if (apply) apply(join(folder, path), code);
    else if (words[0] === 'mkdir') mkdirSync(join(folder, words.at(-1)), { recursive: true });
    else if (words[0] === 'cp')
      copy(words.at(-2), join(folder, words.at(-1)), words.includes('-r'));
    else await run(...words);
  }
}

function write(file, code) {
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, code);
}

function change(file, diff) {
  let text = readFileSync(file, 'utf8');
  for (const hunk of diff.split(/^@@\n/m)) {
    const [before, after] = [/^\+.*\n/gm, /^-.*\n/gm].map((other) =>
      hunk.replace(other, '').replace(/^./gm, ''),
    );
    const parts = text.split(before);
    assert.equal(parts.length, 2, `This change should fit one place in ${file}:\n${hunk}`);
    text = parts.join(after);
  }
  writeFileSync(file, text);
}

function quote(file, code) {
  const squeeze = (text) => text.replace(/\s/g, '');
  const isThere = squeeze(readFileSync(file, 'utf8')).includes(squeeze(code));
  assert.ok(isThere, `${file} does not hold what the guide quotes:\n${code}`);
}

/** `cp` for a file to a file, or for a folder or `*.ext` into a folder. */
function copy(source, target, recursive) {
  const [from, name] = [dirname(source), basename(source)];
  if (!name.startsWith('*')) {
    return cpSync(source, recursive ? join(target, name) : target, { recursive });
  }
  for (const file of readdirSync(from).filter((file) => file.endsWith(name.slice(1)))) {
    cpSync(join(from, file), join(target, file));
  }
}
