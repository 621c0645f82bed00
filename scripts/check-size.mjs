// Holds the last build to its size budgets: minified and gzipped, with peers left out.
import { JavaScriptTransformer } from '@angular/build/private';
import { build, transform } from 'esbuild';
import { gzipSync } from 'node:zlib';
import { declaredNames, namesOnlyIn } from './declared-names.mjs';
import { entryPoints, manifest, root } from './published.mjs';

const BUDGETS = [
  {
    name: 'A state with Add, Update, Remove and entities',
    limit: 12_500,
    source: `
      import { Add, defaultEntityState, EntityState, IdStrategy, Remove, Update } from 'ngxs-entities';
      class TodoState extends EntityState {
        constructor() { super(TodoState, 'id', IdStrategy.EntityIdGenerator); }
      }
      console.log(defaultEntityState(), Add, Update, Remove, TodoState.entities);`,
    without: [
      'deepMerge',
      'entityChanges',
      'entityGroups',
      'entityJoin',
      'entityOperator',
      'entitySelectors',
      'entityTotals',
      'entityView',
      'injectEntities',
      'injectEntityView',
      'ofEntityAction',
      'provideEntityFeature',
    ],
    withoutFolders: /\/(derived|features|log|relations)\//,
  },
  {
    name: 'Sync, with all that it has',
    limit: 52_000,
    source: `import * as sync from 'ngxs-entities/sync'; console.log(sync);`,
    without: ['withEntityPersistence', 'withEntityHistory'],
    withoutFolders: /^\/(persistence|history)\//,
  },
  {
    name: 'The plain dispatcher',
    limit: 4000,
    source: `import { dispatcher } from 'ngxs-entities/dispatcher'; console.log(dispatcher);`,
    without: ['EntityState', 'TopicDispatchService', 'withTopicActions', 'withEntityEvents'],
    withoutFolders: /^\/(?!dispatcher\/)/,
  },
];

const entries = entryPoints();
const peers = Object.keys(manifest.peerDependencies);

// The passes that the Angular CLI runs over a library in a production build.
const transformer = new JavaScriptTransformer({ sourcemap: false, advancedOptimizations: true }, 1);
const optimized = new Map();
for (const { bundle } of entries) {
  const code = await transformer.transformFile(bundle, false, manifest.sideEffects);
  optimized.set(bundle, Buffer.from(code).toString());
}
await transformer.close();

/** Bundlers cannot drop a namespace. Every state needs this one, so it is not counted as a leftover. */
const ID_STRATEGY = /^\(function \(IdStrategy\) {[^]*?^}\)\(IdStrategy .*/m;

/** `distrust` names an entry point that is bundled as if it had side effects. */
async function bundle(contents, { keepNames = false, distrust } = {}) {
  const library = {
    name: 'library',
    setup({ onResolve, onLoad }) {
      onResolve({ filter: /^[^./]/ }, ({ path }) => {
        const entry = entries.find(({ name }) => name === path);
        const sideEffects = path === distrust || manifest.sideEffects !== false;
        if (entry) return { path: entry.bundle, sideEffects };
        const isPeer = peers.some((peer) => `${path}/`.startsWith(`${peer}/`));
        if (isPeer || distrust) return { external: true, sideEffects: false };
      });
      onLoad({ filter: /\.mjs$/ }, ({ path }) => {
        if (!optimized.has(path)) return undefined;
        const code = optimized.get(path);
        return { contents: distrust ? code.replace(ID_STRATEGY, '') : code };
      });
    },
  };
  const options = {
    format: 'esm',
    target: 'es2022',
    minifySyntax: true,
    minifyWhitespace: true,
    minifyIdentifiers: !keepNames,
  };
  const { outputFiles } = await build({
    ...options,
    stdin: { contents, resolveDir: root },
    bundle: true,
    define: { ngDevMode: 'false', ngJitMode: 'false', ngServerMode: 'false' },
    plugins: [library],
    write: false,
  });
  // Only when it reads TypeScript does esbuild drop the imports of peers that nothing uses any more.
  // Where names are read, this pass also drops unused constants like `1 / 16`, which are no feature.
  const secondPass = { ...options, loader: 'ts', treeShaking: keepNames };
  return (await transform(outputFiles[0].text, secondPass)).code;
}

function report(passed, line) {
  console.log(`${passed ? 'ok  ' : 'FAIL'} ${line}`);
  if (!passed) process.exitCode = 1;
}

const everything = declaredNames(
  await bundle(entries.map(({ name }, at) => `export * as entry${at} from '${name}';`).join(''), {
    keepNames: true,
  }),
);

for (const { name, limit, source, without, withoutFolders } of BUDGETS) {
  const size = gzipSync(await bundle(source), { level: 9 }).length;
  report(size <= limit, `${name}: ${size} of ${limit} bytes`);

  const unknown = without.filter((feature) => !everything.includes(feature));
  if (unknown.length > 0) throw new Error(`The library does not declare ${unknown.join(', ')}.`);
  const unwanted = [...without, ...namesOnlyIn(withoutFolders)];
  const carried = declaredNames(await bundle(source, { keepNames: true })).filter((declared) =>
    unwanted.includes(declared),
  );
  report(carried.length === 0, `${name}: carries ${carried.join(', ') || 'no other feature'}`);
}

// What stays of an entry point that nothing is taken from is paid by every user of any part of it.
for (const { name } of entries) {
  const rest = await bundle(`import '${name}';`, { keepNames: true, distrust: name });
  report(
    rest.length === 0,
    `${name}, with nothing used: ${rest.length} bytes ${rest.slice(0, 400)}`,
  );
}
