// An app that emits declarations has to name each type that it infers from ours.
import '@angular/compiler';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { compileAsApp } from './compile-as-app.mjs';

const PRELUDE = `
declare function resultOf<F>(value: F): F extends (...args: never[]) => infer Result ? Result
  : F extends abstract new (...args: never[]) => infer Instance ? Instance : F;
declare function membersOf<T>(value: T): { [Key in keyof T & string]: T[Key] };
`;

/**
 * Compiles a module for each public entry point that exports, with no annotation, what each function
 * returns, an instance of each class, and the members of those and of the class. Returns the number
 * of problems.
 */
export async function checkInferredTypes(project, entries) {
  const labels = new Map();
  for (const { name: from, bundle } of entries.filter(({ isPublic }) => isPublic)) {
    const values = Object.keys(await import(pathToFileURL(bundle)));
    const lines = values.flatMap((name) => [
      `export const resultOf_${name} = resultOf(library.${name});`,
      `export const membersOf_${name} = membersOf(resultOf(library.${name}));`,
      `export const staticsOf_${name} = membersOf(library.${name});`,
    ]);
    const file = join(project, `inferred-${labels.size}.ts`);
    writeFileSync(file, `import * as library from '${from}';${PRELUDE}${lines.join('\n')}\n`);
    labels.set(file, `Inferred from ${from}`);
  }
  return compileAsApp(project, labels);
}
