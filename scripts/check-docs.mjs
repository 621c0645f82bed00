// Compiles each TypeScript block of the README and docs/, templates included, as a strict module.
// A block may import an earlier one of its page that starts with a file name in a comment, and
// the README's './todo.state'. Arguments name the pages to check; without any, all are.
import { createCompilerHost, NgtscProgram, readConfiguration } from '@angular/compiler-cli';
import { readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { examplesOf } from './doc-examples.mjs';
import { root } from './published.mjs';
import { scratchFolder } from './scratch-folder.mjs';

const folder = scratchFolder('docs');
symlinkSync(join(root, 'node_modules'), join(folder, 'node_modules'), 'junction');
const pageOfFile = new Map();

/** Writes a page's blocks to files. Returns the module that each block name stands for. */
function extract(page, inherited) {
  const modules = new Map(inherited);
  for (const { code, line, name } of examplesOf(page)) {
    const module = `block-${pageOfFile.size}`;
    const linked = code.replace(/'\.\/([\w./-]+)'/g, (specifier, target) =>
      modules.has(target) ? `'./${modules.get(target)}'` : specifier,
    );
    const file = join(folder, `${module}.ts`);
    // The blank lines make the compiler's line numbers those of the page.
    writeFileSync(file, `${'\n'.repeat(line)}${linked}\nexport {};\n`);
    pageOfFile.set(file, page);
    if (name) modules.set(name, module);
  }
  return modules;
}

const named = process.argv.slice(2);
const docs = readdirSync(join(root, 'docs'))
  .filter((file) => file.endsWith('.md'))
  .map((file) => `docs/${file}`);
const shared = [...extract('README.md', [])].filter(([name]) => name === 'todo.state');
for (const page of named.length > 0 ? named : docs) {
  if (page !== 'README.md') extract(page, shared);
}
if (pageOfFile.size === 0) throw new Error('Found no example to compile.');

const options = {
  ...readConfiguration(join(root, 'tsconfig.json')).options,
  types: ['jest'],
  typeRoots: [join(root, 'node_modules/@types')],
  rootDir: '/',
};
const files = [...pageOfFile.keys()];
const program = new NgtscProgram(files, options, createCompilerHost({ options }));
const problems = [
  ...program.getTsOptionDiagnostics(),
  ...files.flatMap((file) => {
    const source = program.getTsProgram().getSourceFile(file);
    return [
      ...program.getTsSyntacticDiagnostics(source),
      ...program.getTsSemanticDiagnostics(source),
    ];
  }),
  ...program.getNgSemanticDiagnostics(),
];

for (const { file, start, messageText } of problems) {
  const place = file
    ? `${pageOfFile.get(file.fileName) ?? file.fileName}:${file.getLineAndCharacterOfPosition(start).line + 1}`
    : 'tsconfig.json';
  console.error(`${place}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`);
}
console.log(`Compiled ${files.length} examples: ${problems.length} problems.`);
if (problems.length > 0) process.exitCode = 1;
