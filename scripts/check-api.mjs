// Compares the types of the last build with the reports in api/. With --update, rewrites them.
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';
import { spawnSync } from 'node:child_process';
import { cpSync, rmSync, symlinkSync } from 'node:fs';
import { basename, join, relative } from 'node:path';
import { entryPoints, manifest, root } from './published.mjs';
import { scratchFolder } from './scratch-folder.mjs';

const reports = join(root, 'api');
const fresh = scratchFolder('api');
const entries = entryPoints();

// Read from outside the package, an entry point refers to the core's types and does not repeat them.
const outside = join(scratchFolder('api-input'), 'reader');
const installed = join(outside, 'node_modules', manifest.name);
for (const file of [join(root, 'package.json'), ...entries.map(({ types }) => types)]) {
  cpSync(file, join(installed, relative(root, file)));
}
symlinkSync(join(root, 'node_modules'), join(outside, '../node_modules'), 'junction');

function writeReport({ name, types: built }) {
  const types = join(outside, basename(built));
  cpSync(built, types);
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
        reportTempFolder: outside,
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

entries.forEach(writeReport);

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
