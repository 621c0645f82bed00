import 'fake-indexeddb/auto';
import { inspect } from 'node:util';
import { openDB } from 'idb';
import { endOfTask } from './clock';
import { clone } from './clone';
import { factoryForPages } from './page-storage';

/** An empty IndexedDB that works only when it is told to. */
export class Disk {
  private readonly tasks: (() => void)[] = [];

  readonly globals = {
    indexedDB: factoryForPages(),
    structuredClone: clone,
    // fake-indexeddb schedules all its work with this.
    setImmediate: (task: () => void) => this.tasks.push(task),
  };

  get isIdle() {
    return !this.tasks.length;
  }

  /** Runs up to that many tasks. False if there was none. */
  async work(tasks: number) {
    const busy = this.tasks.length > 0;
    for (let done = 0; done < tasks && this.tasks.length; done++) {
      this.tasks.shift()!();
      await endOfTask();
    }
    return busy;
  }

  /** Every key and record of every database, as text, whatever the format. */
  async contents() {
    let text: string | undefined;
    const reading = readEverything().then((all) => {
      text = inspect(all, {
        depth: null,
        maxArrayLength: null,
        maxStringLength: null,
        breakLength: Infinity,
      });
    });
    await endOfTask();
    while (text === undefined && (await this.work(1)));
    if (text === undefined)
      await Promise.race([reading, Promise.reject(new Error('Storage cannot be read'))]);
    return text!;
  }
}

async function readEverything() {
  const all: unknown[] = [];
  for (const { name } of await indexedDB.databases()) {
    const db = await openDB(name!);
    for (const store of Array.from(db.objectStoreNames)) {
      const records = db.transaction(store).store;
      all.push(await Promise.all([records.getAllKeys(), records.getAll()]));
    }
    db.close();
  }
  return all;
}
