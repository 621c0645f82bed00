// Compiles and runs each TypeScript block of the README and docs/ against the packed library.
// Arguments name the pages to check beside the README; without any, all are.
import { pagesIn } from './doc-examples.mjs';
import { checkExamples } from './examples/check-examples.mjs';
import { installPacked } from './install-packed.mjs';

const named = process.argv.slice(2);
const pages = named.length > 0 ? [...new Set(['README.md', ...named])] : pagesIn('.');
if (!checkExamples(installPacked(), pages)) process.exitCode = 1;
