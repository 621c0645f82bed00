// Runs the library's specs against the packed bundles. With --major=20 or --major=22 first, it does
// so on that Angular and NGXS, where the specs that need the source run too. The rest goes to Jest.
import { fileURLToPath } from 'node:url';
import { installPacked } from '../install-packed.mjs';
import { installFramework } from './frameworks.mjs';
import { baseConfig, runJest } from './run-jest.mjs';
import { sortSpecs } from './sort-specs.mjs';

const args = process.argv.slice(2);
const major = args[0]?.startsWith('--major=') ? args.shift().split('=')[1] : undefined;

const packed = installPacked();
if (major !== undefined) installFramework(packed.project, major);
const { onPackage, onSource } = sortSpecs(packed.entries);

const beside = (file) => fileURLToPath(new URL(file, import.meta.url));
const { testTimeout, ...shared } = baseConfig;
const jestProject = (name, specs, resolver, core) => ({
  ...shared,
  displayName: major ? `${name} on ${major}` : name,
  testMatch: undefined,
  testRegex: specs.map((spec) => `^${spec.replace(/[^\w/]/g, '\\$&')}$`),
  resolver: beside(resolver),
  testEnvironment: beside('jsdom-with-fetch.cjs'),
  setupFilesAfterEnv: [...shared.setupFilesAfterEnv, beside('check-setup.cjs')],
  globals: { EXPECTED: { core, major } },
});

const { bundle, source } = packed.entries.find(({ subpath }) => subpath === '.');
const projects = [jestProject('package', onPackage, 'package-resolver.cjs', bundle)];
if (major && onSource.length > 0) {
  projects.push(jestProject('source', onSource, 'framework-resolver.cjs', source));
}
if (!runJest(packed, { rootDir: shared.rootDir, testTimeout, projects }, args))
  process.exitCode = 1;
