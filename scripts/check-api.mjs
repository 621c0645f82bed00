// Compares the types of the last build with the reports in api/. With --update, rewrites them.
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';
import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { entryPoints, root } from './published.mjs';
import { scratchFolder } from './scratch-folder.mjs';

const reports = join(root, 'api');
const fresh = scratchFolder('api');

function writeReport({ name, types }) {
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
        reportTempFolder: scratchFolder('api-draft'),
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

entryPoints().forEach(writeReport);

if (process.argv.includes('--update')) {
  mkdirSync(reports, { recursive: true });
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
