// Tells from their imports which specs can run against the package.
import { readFileSync } from 'node:fs';
import ts from 'typescript';
import { exportsOf, sourceOptions } from '../module-exports.mjs';
import { library } from '../published.mjs';
import { entryOf, isTestCode } from './library-files.cjs';

/** The import declarations of a spec and of the test code that it reaches, but for those of types. */
function* importsOf(file, seen = new Set([file])) {
  const { statements } = ts.createSourceFile(
    file,
    readFileSync(file, 'utf8'),
    ts.ScriptTarget.Latest,
  );
  for (const { moduleSpecifier, importClause, exportClause } of statements) {
    if (!moduleSpecifier || importClause?.isTypeOnly) continue;
    const specifier = moduleSpecifier.text;
    const target = ts.resolveModuleName(specifier, file, sourceOptions, ts.sys).resolvedModule
      ?.resolvedFileName;
    const names = ((importClause?.namedBindings ?? exportClause)?.elements ?? [])
      .filter(({ isTypeOnly }) => !isTypeOnly)
      .map(({ name, propertyName }) => (propertyName ?? name).text);
    yield { specifier, target, names };

    if (target && isTestCode(target) && !seen.has(target))
      yield* importsOf(target, seen.add(target));
  }
}

/**
 * `onPackage` are the specs that use only what the entry points export. `onSource` are those that
 * need more, and use Angular or NGXS. Neither the build nor the framework's version bears on the rest.
 */
export function sortSpecs(entries) {
  const exported = exportsOf(
    entries.map(({ source }) => source),
    sourceOptions,
  ).map((names) => names.map(({ name }) => name));
  const sorted = { onPackage: [], onSource: [] };

  for (const spec of ts.sys.readDirectory(library, ['.spec.ts'])) {
    // A bundle has no file of the source to mock.
    if (readFileSync(spec, 'utf8').includes("jest.mock('.")) continue;
    const imports = [...importsOf(spec)];
    const ours = imports
      .map(({ target, names }) => ({ names, entry: target && entryOf(target, entries) }))
      .filter(({ entry }) => entry);
    const unexported = ours.flatMap(({ names, entry }) =>
      names.filter((name) => !exported[entries.indexOf(entry)].includes(name)),
    );

    if (unexported.length === 0) {
      if (ours.length > 0) sorted.onPackage.push(spec);
    } else if (spec.startsWith(`${library}/testing/`)) {
      throw new Error(`${spec} has to run on the package, which lacks ${unexported.join(', ')}.`);
    } else if (imports.some(({ specifier }) => /^@(angular|ngxs)\//.test(specifier))) {
      sorted.onSource.push(spec);
    }
  }
  return sorted;
}
