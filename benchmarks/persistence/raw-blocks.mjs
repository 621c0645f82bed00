// The floor for a save and a load: bare rows in blocks, with nothing but IndexedDB.
const BLOCK_ROWS = 500;

const resultOf = (request) =>
  new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });

function open(name) {
  const request = globalThis.indexedDB.open(name);
  request.onupgradeneeded = () => request.result.createObjectStore('blocks');
  return resultOf(request);
}

/** Resolves with the milliseconds until the rows are committed. */
export async function saveBlocks(name, rows) {
  const db = await open(name);
  const began = performance.now();
  const transaction = db.transaction('blocks', 'readwrite');
  for (let at = 0; at < rows.length; at += BLOCK_ROWS)
    transaction.objectStore('blocks').put(rows.slice(at, at + BLOCK_ROWS), at);
  await new Promise((resolve, reject) => {
    transaction.oncomplete = resolve;
    transaction.onabort = () => reject(transaction.error);
  });
  return performance.now() - began;
}

/** Resolves with the milliseconds until the rows are in one array, the opening included. */
export async function loadBlocks(name, count) {
  const began = performance.now();
  const db = await open(name);
  const rows = (await resultOf(db.transaction('blocks').objectStore('blocks').getAll())).flat();
  if (rows.length !== count) throw new Error(`${rows.length} rows were read, of ${count}.`);
  return performance.now() - began;
}
