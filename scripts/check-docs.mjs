// Compiles and runs each TypeScript block of the README and docs/ against the packed library.
// Arguments name the pages to check beside the README; without any, all are.
import { GUIDE } from './consumers/guide.mjs';
import { pagesIn } from './doc-examples.mjs';
import { checkExamples } from './examples/check-examples.mjs';
import { installPacked } from './install-packed.mjs';

const named = process.argv.slice(2);
const pages = named.length > 0 ? [...new Set(['README.md', ...named])] : pagesIn('.');
// The guide's blocks are the files of one app, which check-guide.mjs holds to the demo's.
const withExamples = pages.filter((page) => page !== GUIDE);
if (!checkExamples(installPacked(), withExamples)) process.exitCode = 1;
