// Compares the public types of the last build with the reports in api/. With --update, rewrites them.
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';
import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { installPacked } from './install-packed.mjs';
import { exportsOf, packageOptions } from './module-exports.mjs';
import { root } from './published.mjs';
import { scratchFolder } from './scratch-folder.mjs';

const reports = join(root, 'api');
const fresh = scratchFolder('api');
const { project, entries: packed } = installPacked();
const entries = exportsOf(
  packed.map(({ types }) => types),
  packageOptions,
).map((exported, at) => ({ ...packed[at], exported }));
const publicEntries = entries.filter(({ isPublic }) => isPublic);
const internalEntries = entries.filter(({ isPublic }) => !isPublic);

/** The first public entry point that exports something. Its report has the signature. */
const homeOf = ({ name, symbol }) =>
  publicEntries.find(({ exported }) =>
    exported.some((other) => other.symbol === symbol && other.name === name),
  );

/**
 * A report spells out what is declared in local files, and only names what comes from a package.
 * So the entry point and the internals are copied out of the package, and of the internals, what
 * another report shows is imported from that entry point. Returns the entry point's copy.
 */
function copyForReport(entry) {
  const folder = join(project, basename(entry.types, '.d.mts'));
  mkdirSync(folder);
  const moduleOf = ({ types }) => basename(types, '.d.mts');
  const copy = (copied) => {
    let text = readFileSync(copied.types, 'utf8');
    for (const internals of internalEntries) {
      text = text.replaceAll(
        new RegExp(`(['"])${internals.name}\\1`, 'g'),
        `'./${moduleOf(internals)}-rest.mjs'`,
      );
    }
    writeFileSync(join(folder, basename(copied.types)), text);
  };

  copy(entry);
  for (const internals of internalEntries) {
    copy(internals);
    const lines = internals.exported.map((exported) => {
      const home = homeOf(exported) ?? entry;
      const from = home === entry ? `./${moduleOf(internals)}.mjs` : home.name;
      return `export { ${exported.name} } from '${from}';`;
    });
    writeFileSync(join(folder, `${moduleOf(internals)}-rest.d.mts`), lines.join('\n'));
  }
  return join(folder, basename(entry.types));
}

function writeReport(entry) {
  const { name } = entry;
  const types = copyForReport(entry);
  const config = ExtractorConfig.prepare({
    configObjectFullPath: undefined,
    packageJsonFullPath: join(root, 'package.json'),
    packageJson: { name: name.replace('/', '-') },
    configObject: {
      projectFolder: root,
      mainEntryPointFilePath: types,
      newlineKind: 'lf',
      compiler: {
        overrideTsconfig: {
          files: [types],
          compilerOptions: { strict: true, target: 'ES2022', module: 'preserve', types: [] },
        },
      },
      apiReport: {
        enabled: true,
        reportFileName: basename(types, '.d.mts'),
        reportFolder: fresh,
        reportTempFolder: project,
        // A type that is not exported is still a promise when an exported signature uses it.
        includeForgottenExports: true,
      },
      messages: {
        compilerMessageReporting: { default: { logLevel: 'error' } },
        extractorMessageReporting: { default: { logLevel: 'none' } },
        tsdocMessageReporting: { default: { logLevel: 'none' } },
      },
    },
  });
  const { succeeded } = Extractor.invoke(config, {
    localBuild: true,
    typescriptCompilerFolder: join(root, 'node_modules/typescript'),
    messageCallback: (message) => (message.handled = message.category === 'console'),
  });
  if (!succeeded) throw new Error(`The types of ${name} have errors.`);
}

publicEntries.forEach(writeReport);

if (process.argv.includes('--update')) {
  rmSync(reports, { recursive: true, force: true });
  cpSync(fresh, reports, { recursive: true });
  console.log('Updated api/.');
} else if (
  spawnSync('git', ['--no-pager', 'diff', '--no-index', reports, fresh], { stdio: 'inherit' })
    .status === 0
) {
  console.log('The API reports are up to date.');
} else {
  console.error('The API differs from api/. If that is meant, run "npm run update:api".');
  process.exitCode = 1;
}
