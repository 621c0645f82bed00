import { createCompilerHost, NgtscProgram, readConfiguration } from '@angular/compiler-cli';
import { join } from 'node:path';
import ts from 'typescript';
import { root } from './published.mjs';

/**
 * Compiles files of a project that has the packed library, as a strict Angular app that also emits
 * declarations. The JavaScript goes beside each file. `labels` maps each file to the name that its
 * problems are printed under. Returns how many there were.
 */
export function compileAsApp(project, labels) {
  const options = {
    ...readConfiguration(join(root, 'tsconfig.json')).options,
    paths: undefined,
    types: ['jest'],
    typeRoots: [join(root, 'node_modules/@types')],
    rootDir: project,
    outDir: project,
    noEmit: false,
    declaration: true,
  };
  const files = [...labels.keys()];
  const program = new NgtscProgram(files, options, createCompilerHost({ options }));
  const sources = files.map((file) => program.getTsProgram().getSourceFile(file));
  const problems = [
    ...program.getTsOptionDiagnostics(),
    ...sources.flatMap((source) => program.getTsSyntacticDiagnostics(source)),
    ...sources.flatMap((source) => program.getTsSemanticDiagnostics(source)),
    ...program.getNgSemanticDiagnostics(),
    ...program.emit().diagnostics,
  ];

  for (const { file, start, messageText } of problems) {
    const place = file
      ? `${labels.get(file.fileName) ?? file.fileName}:${file.getLineAndCharacterOfPosition(start).line + 1}`
      : 'tsconfig.json';
    console.error(`${place}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`);
  }
  return problems.length;
}
