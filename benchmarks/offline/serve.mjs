import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { build } from 'esbuild';
import { listen } from '../../integration/serve/listen.mjs';

const { outputFiles } = await build({
  entryPoints: [join(import.meta.dirname, 'in-page.mjs')],
  define: { ngDevMode: 'false', ngServerMode: 'false' },
  minify: true,
  // Without the `paths` of tsconfig.json, the package's name leads to dist/.
  tsconfigRaw: {},
  bundle: true,
  write: false,
});

/**
 * Serves in-page.mjs, and an API with so many rows, on a free loopback port. The API honours
 * `Idempotency-Key`, and lists the title of each write that it applies.
 */
export async function serve(count) {
  const rows = Array.from({ length: count }, (_, n) => ({
    id: n + 1,
    title: `Task number ${n}`,
    done: false,
  }));
  const applied = [];
  const replies = new Map();

  async function answer(request) {
    const [, , , id] = request.url.split('/');
    if (request.method === 'GET') return id ? rows[id - 1] : rows;
    const body = await json(request);
    const key = request.headers['idempotency-key'];
    if (!replies.has(key)) {
      const row = { id: Number(id ?? rows.length + 1), ...rows[id - 1], ...body };
      rows[row.id - 1] = row;
      replies.set(key, row);
      applied.push(body.title);
    }
    return replies.get(key);
  }

  const server = await listen(async (request, response) => {
    const send = (type, body) => response.setHeader('Content-Type', type).end(body);
    if (request.url.startsWith('/api/'))
      send('application/json', JSON.stringify(await answer(request)));
    else if (request.url === '/page.js') send('text/javascript', outputFiles[0].contents);
    else send('text/html', '<script src="/page.js"></script>');
  });
  return { ...server, rows, applied };
}
