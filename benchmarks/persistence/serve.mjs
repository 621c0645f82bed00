import { once } from 'node:events';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { build } from 'esbuild';

/** Serves in-page.mjs, bundled for production with the built package, on a free loopback port. */
export async function servePage() {
  const { outputFiles, metafile } = await build({
    entryPoints: [join(import.meta.dirname, 'in-page.mjs')],
    // Without the `paths` of tsconfig.json, the package's name leads to dist/.
    tsconfigRaw: {},
    define: { ngDevMode: 'false', ngServerMode: 'false' },
    bundle: true,
    minify: true,
    write: false,
    metafile: true,
  });
  if (!Object.keys(metafile.inputs).some((file) => file.endsWith('ngxs-entities-persistence.mjs')))
    throw new Error('The page was not bundled from the built package.');

  const server = createServer(({ url }, response) => {
    const isScript = url === '/page.js';
    response.setHeader('Content-Type', `text/${isScript ? 'javascript' : 'html'}; charset=utf-8`);
    response.end(isScript ? outputFiles[0].contents : '<script src="/page.js"></script>');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { url: `http://127.0.0.1:${server.address().port}`, close: () => server.close() };
}
