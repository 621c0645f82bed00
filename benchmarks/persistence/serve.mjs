import { once } from 'node:events';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { build } from 'esbuild';
import { bundleWithReleased } from '../../integration/e2e/persistence/released.mjs';

/**
 * Serves in-page.mjs, bundled for production, on a free loopback port: at `/built` with the built
 * package, and at `/released` with version 1.0.0.
 */
export async function servePage() {
  const options = {
    entryPoints: [join(import.meta.dirname, 'in-page.mjs')],
    define: { ngDevMode: 'false', ngServerMode: 'false' },
    minify: true,
  };
  const { outputFiles, metafile } = await build({
    ...options,
    // Without the `paths` of tsconfig.json, the package's name leads to dist/.
    tsconfigRaw: {},
    bundle: true,
    write: false,
    metafile: true,
  });
  if (!Object.keys(metafile.inputs).some((file) => file.endsWith('ngxs-entities-persistence.mjs')))
    throw new Error('The page was not bundled from the built package.');

  const scripts = {
    '/built.js': outputFiles[0].contents,
    '/released.js': await bundleWithReleased(options),
  };
  const server = createServer(({ url }, response) => {
    const isScript = url in scripts;
    response.setHeader('Content-Type', `text/${isScript ? 'javascript' : 'html'}; charset=utf-8`);
    response.end(
      isScript
        ? scripts[url]
        : `<script src="${url === '/released' ? url : '/built'}.js"></script>`,
    );
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { url: `http://127.0.0.1:${server.address().port}`, close: () => server.close() };
}
