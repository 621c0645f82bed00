// Holds docs/guide.md to the demo's Orders app, and that app's data code to the size that it claims.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { follow, GUIDE, stepsOfGuide } from './consumers/guide.mjs';
import { readPage } from './doc-examples.mjs';
import { root } from './published.mjs';
import { scratchFolder } from './scratch-folder.mjs';

const APP = 'src/app/orders';

/** What declares, provides or derives data, or talks to the server without the library. */
const DATA_CODE =
  /@State|\bprovide[A-Z]\w*\(|\bwith(Entity|Topic)\w+\(|\bentity(Join|Totals|View|Groups)\(|HttpClient|httpResource|EventSource|\bfetch\(|\/api\//;

function filesIn(folder) {
  const paths = readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name));
  return new Map(paths.sort().map((path) => [relative(folder, path), readFileSync(path, 'utf8')]));
}

const folder = scratchFolder('guide');
// Commands need a workspace. `npm run test:consumers` runs those too.
for (const step of stepsOfGuide()) await follow(step, folder, () => {});

const [written, app] = [folder, join(root, 'integration')].map((top) => filesIn(join(top, APP)));
assert.deepEqual([...written.keys()], [...app.keys()], `${GUIDE} gives other files than ${APP}.`);
for (const [path, text] of app) assert.equal(written.get(path), text);

let lines = 0;
for (const [path, text] of app) {
  if (path.startsWith('data/')) lines += text.split('\n').length - 1;
  else assert.doesNotMatch(text, DATA_CODE, `${path} has data code, which belongs in data/.`);
}
const limit = Number(/under\s+(\d+)\s+lines/.exec(readPage(GUIDE))?.[1]);
assert.ok(lines < limit, `The data code has ${lines} lines, and ${GUIDE} says under ${limit}.`);
console.log(`${GUIDE} gives the app's ${app.size} files. Its data code has ${lines} lines.`);
