// What a module exports, as the compiler sees it.
import { join } from 'node:path';
import ts from 'typescript';
import { root } from './published.mjs';

/** The project's compiler options. They resolve the package's name to its source. */
export const sourceOptions = ts.parseJsonConfigFileContent(
  { ...ts.readConfigFile(join(root, 'tsconfig.json'), ts.sys.readFile).config, include: ['none'] },
  ts.sys,
  root,
).options;

/** The same options for a user of the package, who finds it in node_modules. */
export const packageOptions = { ...sourceOptions, paths: undefined };

/**
 * The exports of each file, sorted by name. Two names of one thing have the same `symbol`.
 * `isValue` is false for a name that exists only in types.
 */
export function exportsOf(files, options) {
  const program = ts.createProgram(files, { ...options, noLib: true, lib: undefined });
  const checker = program.getTypeChecker();
  const resolve = (symbol) =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;

  return files.map((file) => {
    const module = checker.getSymbolAtLocation(program.getSourceFile(file));
    const values = checker.getTypeOfSymbol(module);
    return checker
      .getExportsOfModule(module)
      .map((symbol) => ({
        name: symbol.name,
        symbol: resolve(symbol),
        isValue: checker.getPropertyOfType(values, symbol.name) !== undefined,
      }))
      .sort((a, b) => (a.name < b.name ? -1 : 1));
  });
}
