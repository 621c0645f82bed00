// Apart from `browser.ts`, since a spec that imports this cannot run on the package.
import { openDB, unwrap } from 'idb';
import { compact } from '../storage/compact';
import { storesOf } from '../storage/format';

/** Compacts on a connection of its own, as another tab does. */
export async function compactNow() {
  const db = await openDB('ngxs-entities:items');
  await compact(unwrap(db), storesOf('items'), () => undefined);
  db.close();
}
