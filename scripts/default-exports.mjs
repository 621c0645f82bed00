// ng-packagr wraps each entry point in `export *`, which drops its default export.
import { readFileSync, writeFileSync } from 'node:fs';
import ts from 'typescript';
import { exportsOf, sourceOptions } from './module-exports.mjs';

/** Makes what a built file exports as `name` its default export too. */
function exportAsDefault(file, name) {
  const text = readFileSync(file, 'utf8');
  const specifier = ts
    .createSourceFile(file, text, ts.ScriptTarget.Latest, true)
    .statements.filter(ts.isExportDeclaration)
    .flatMap(({ exportClause }) => exportClause?.elements ?? [])
    .find((element) => element.name.text === name);
  if (!specifier) throw new Error(`${file} does not export ${name}.`);

  const { moduleSpecifier, end } = specifier.parent.parent;
  const local = (specifier.propertyName ?? specifier.name).text;
  const from = moduleSpecifier ? ` from ${moduleSpecifier.getText()}` : '';
  // On the same line, so that the source map stays right.
  const added = ` export { ${local} as default }${from};`;
  writeFileSync(file, text.slice(0, end) + added + text.slice(end));
}

/** Gives the bundle and the types of each entry point the default export that its source has. */
export function restoreDefaultExports(entries) {
  const exported = exportsOf(
    entries.map(({ source }) => source),
    sourceOptions,
  );
  entries.forEach(({ source, bundle, types }, at) => {
    const fallback = exported[at].find(({ name }) => name === 'default');
    if (!fallback) return;
    const named = exported[at].find(
      (other) => other !== fallback && other.symbol === fallback.symbol,
    );
    if (!named) throw new Error(`${source} must export its default export under a name too.`);
    exportAsDefault(bundle, named.name);
    exportAsDefault(types, named.name);
  });
}
