import { readFileSync } from 'node:fs';
import ts from 'typescript';
import { library } from './published.mjs';
import { isTestCode } from './specs/library-files.cjs';

/** Bundlers keep an unused `2 ** 53`. It is a few bytes, and brings no code with it. */
const ARITHMETIC = /^[\d\s*/+-]+$/;

/** The functions, classes and variables that a module declares at its top level, but for numbers. */
export function declaredNames(code) {
  return ts
    .createSourceFile('module.ts', code, ts.ScriptTarget.Latest)
    .statements.flatMap((statement) => {
      if (ts.isVariableStatement(statement)) return statement.declarationList.declarations;
      return ts.isFunctionDeclaration(statement) || ts.isClassDeclaration(statement)
        ? statement
        : [];
    })
    .filter(
      ({ initializer: value }) => !value || !ARITHMETIC.test(code.slice(value.pos, value.end)),
    )
    .flatMap(({ name }) => name?.text ?? []);
}

/** The names that the library declares in the files whose path matches, and in no other. */
export function namesOnlyIn(pattern) {
  const files = ts.sys.readDirectory(library, ['.ts']).filter((file) => !isTestCode(file));
  const namesWhere = (matches) =>
    files
      .filter((file) => pattern.test(file.slice(library.length)) === matches)
      .flatMap((file) => declaredNames(readFileSync(file, 'utf8')));
  const elsewhere = new Set(namesWhere(false));
  return namesWhere(true).filter((name) => !elsewhere.has(name));
}
