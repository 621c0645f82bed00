import { readFileSync } from 'node:fs';
import jsonServer from 'json-server';

/** json-server under /api, on a copy of db.json that it keeps in memory. */
export function createApi() {
  const data = JSON.parse(readFileSync(new URL('db.json', import.meta.url), 'utf8'));
  return jsonServer.create().use('/api', jsonServer.router(data));
}
