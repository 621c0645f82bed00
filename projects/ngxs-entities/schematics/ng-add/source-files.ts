import { DirEntry } from '@angular-devkit/schematics';
import { isUtf8 } from 'node:buffer';
import ts from 'typescript';

export interface Source {
  path: string;
  /** The encoding that turns the text back into the file's bytes. */
  encoding: BufferEncoding;
  syntax: ts.SourceFile;
}

const SCRIPT = /\.[cm]?[jt]sx?$/;
const NOT_SOURCE = /^(\.(?!storybook$).*|node_modules)$/;
const BUILD_OUTPUT = /^\/(dist|out-tsc|coverage)$/;

/** The scripts in and below a folder that contain `word`, parsed. */
export function* sourcesWith(word: string, folder: DirEntry): Generator<Source> {
  for (const name of folder.subfiles) {
    const file = SCRIPT.test(name) && folder.file(name);
    if (!file || !file.content.includes(word)) continue;
    const { path, content } = file;
    const encoding = isUtf8(content) ? 'utf8' : 'latin1';
    const text = content.toString(encoding);
    yield { path, encoding, syntax: ts.createSourceFile(path, text, ts.ScriptTarget.Latest, true) };
  }
  for (const name of folder.subdirs) {
    const child = folder.dir(name);
    if (!NOT_SOURCE.test(name) && !BUILD_OUTPUT.test(child.path)) yield* sourcesWith(word, child);
  }
}

/** The nodes in and below `root` that pass the test, in the order of the text. */
export function findNodes<T extends ts.Node>(
  root: ts.Node,
  test: (node: ts.Node) => node is T,
): T[] {
  const found: T[] = [];
  const visit = (node: ts.Node): void => {
    if (test(node)) found.push(node);
    node.forEachChild(visit);
  };
  visit(root);
  return found;
}
