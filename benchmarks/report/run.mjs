// Writes the figures of benchmarks/results into the docs, between their markers, and draws the chart.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { format, resolveConfig } from 'prettier';
import { collectionFigures } from './collections.mjs';
import { derivedSections } from './derived.mjs';
import { featureSections } from './features.mjs';
import { overviewTable } from './overview.mjs';

const root = join(import.meta.dirname, '../..');

async function writeFormatted(filepath, text) {
  writeFileSync(filepath, await format(text, { ...(await resolveConfig(filepath)), filepath }));
}

const results = {};
for (const suite of [
  'collections',
  'derived',
  'topics',
  'sync',
  'lists',
  'persistence',
  'offline',
  'frames',
]) {
  const file = join(root, `benchmarks/results/${suite}.json`);
  const text = readFileSync(file, 'utf8');
  results[suite] = JSON.parse(text);
  await writeFormatted(file, text);
}

const collections = collectionFigures(results.collections);
const sections = {
  overview: overviewTable(collections.ownTime, results),
  ...collections.sections,
  ...derivedSections(results.derived),
  ...featureSections(results),
};
writeFileSync(join(root, 'docs/images/update.svg'), collections.chart);
for (const page of ['README.md', 'docs/performance.md']) {
  const text = readFileSync(join(root, page), 'utf8').replace(
    /<!-- figures: (\w+) -->[^]*?<!-- end -->/g,
    (_, name) => {
      if (!sections[name]) throw new Error(`${page} asks for "${name}", which no report writes.`);
      return `<!-- figures: ${name} -->\n\n${sections[name]}\n\n<!-- end -->`;
    },
  );
  await writeFormatted(join(root, page), text);
}
console.log(sections.targets);
