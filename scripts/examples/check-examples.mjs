import { transformSync } from 'esbuild';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { compileAsApp } from '../compile-as-app.mjs';
import { baseConfig, runJest } from '../specs/run-jest.mjs';
import { extractExamples } from './extract.mjs';

/** Compiles the examples of these pages in a project that has the packed library, then runs them. */
export function checkExamples(packed, pages) {
  const examples = extractExamples(packed.project, pages);
  if (examples.length === 0) throw new Error('Found no example to compile.');

  const problems = compileAsApp(
    packed.project,
    new Map(examples.map(({ file, page }) => [file, page])),
  );
  console.log(`Compiled ${examples.length} examples: ${problems} problems.`);
  if (problems > 0) return false;

  for (const { page, line, module, compileOnly } of examples) {
    if (compileOnly) console.log(`${page}:${line} is not run: ${compileOnly}.`);
    const script = join(packed.project, `${module}.js`);
    const options = { format: 'cjs', supported: { 'dynamic-import': false } };
    if (!compileOnly)
      writeFileSync(script, transformSync(readFileSync(script, 'utf8'), options).code);
  }

  const config = {
    ...baseConfig,
    roots: [fileURLToPath(new URL('.', import.meta.url))],
    testMatch: ['**/examples.spec.cjs'],
    moduleNameMapper: {},
    moduleFileExtensions: ['js', 'mjs', 'cjs', 'json'],
    transformIgnorePatterns: [...baseConfig.transformIgnorePatterns, '/project/[^/]+\\.js$'],
    globals: {
      PROJECT: packed.project,
      EXAMPLES: examples.filter(({ compileOnly }) => !compileOnly),
    },
  };
  return runJest(packed, config);
}
