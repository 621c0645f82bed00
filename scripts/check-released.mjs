// Holds the packed library to what was released: the names and the examples in scripts/released.
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { compileAsApp } from './compile-as-app.mjs';
import { pagesIn } from './doc-examples.mjs';
import { checkExamples } from './examples/check-examples.mjs';
import { installPacked } from './install-packed.mjs';
import { root } from './published.mjs';

const NAMES = 'scripts/released/names.ts';

const packed = installPacked();
const names = join(packed.project, 'names.ts');
cpSync(join(root, NAMES), names);
const gone = compileAsApp(packed.project, new Map([[names, NAMES]]));
console.log(`Released names that have gone: ${gone}.`);

const examplesWork = checkExamples(packed, pagesIn('scripts/released'));
if (gone > 0 || !examplesWork) process.exitCode = 1;
