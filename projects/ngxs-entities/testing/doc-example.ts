import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';

/** The block of a page under docs/ that declares a class. */
export function exampleIn(page: string, name: string) {
  const text = readFileSync(join(__dirname, '../../../docs', page), 'utf8');
  return text.split(/```(?:ts)?/).find((block) => block.includes(`class ${name} `))!;
}

/** That class, as it is written there, with a state that stands for the README's. `core` replaces parts of Angular. */
export function loadExample(page: string, name: string, TodoState: unknown, core: object = {}) {
  const compilerOptions = {
    module: ts.ModuleKind.CommonJS,
    target: ts.ScriptTarget.ES2022,
    experimentalDecorators: true,
  };
  const modules: Record<string, object> = {
    './todo.state': { TodoState },
    '@angular/core': { ...jest.requireActual('@angular/core'), ...core },
  };
  const example: any = {};
  new Function('exports', 'require', ts.transpile(exampleIn(page, name), compilerOptions))(
    example,
    (module: string) => modules[module] ?? jest.requireActual(module),
  );
  return example[name];
}
