import { lastValueFrom } from 'rxjs';
import { Add, WipeEntities } from 'ngxs-entities';
import { items, run } from '../testing/store';
import { dump, eventually, loadedTab, storedKeys, useBrowserStorage } from './testing/browser';

useBrowserStorage();

// These reach the tabs that are open by then.
const freeze = () => document.dispatchEvent(new Event('freeze'));
const resume = () => document.dispatchEvent(new Event('resume'));

/** Freezes the page as soon as it has begun a transaction. Resolves with how that ends. */
function freezeInNextTransaction() {
  return new Promise<string>((resolve) => {
    const spy = jest.spyOn(IDBDatabase.prototype, 'transaction');
    spy.mockImplementation(function (this: IDBDatabase, ...args) {
      spy.mockRestore();
      const transaction = this.transaction(...args);
      for (const end of ['complete', 'abort'])
        transaction.addEventListener(end, () => resolve(end));
      queueMicrotask(freeze);
      return transaction;
    });
  });
}

describe('a page that freezes', () => {
  it('saves first, and reads what other tabs write only when it resumes', async () => {
    const sleeper = await loadedTab();
    run(sleeper.store, new Add(sleeper.S, items('a')));
    freeze();
    const [writer, reader] = [await loadedTab(), await loadedTab()];
    await writer.save(new Add(writer.S, items('b')));
    await eventually(() => expect(reader.rows()).toEqual(items('a', 'b')));
    expect(sleeper.rows()).toEqual(items('a'));

    resume();
    await eventually(() => expect(sleeper.rows()).toEqual(items('a', 'b')));
    expect(sleeper.errors).toEqual([]);
  });

  it('gives up a read that is under way, which is no failure', async () => {
    const tab = await loadedTab();
    const ended = freezeInNextTransaction();
    document.dispatchEvent(new Event('visibilitychange'));
    expect(await ended).toBe('abort');

    resume();
    await tab.save(new Add(tab.S, items('a')));
    expect([await storedKeys(), tab.errors]).toEqual([['a'], []]);
  });

  it('gives up an exchange that is under way, and makes it when it resumes', async () => {
    const tab = await loadedTab();
    const ended = freezeInNextTransaction();
    const isMade = tab.port().exchange(['lease'], () => new Map([['lease', 1]]));
    expect(await ended).toBe('abort');

    resume();
    expect(await isMade).toBe(true);
    expect((await dump())['sync:items']).toEqual([['lease', 1]]);
  });

  it('is emptied by a wipe that it slept through', async () => {
    const sleeper = await loadedTab();
    await sleeper.save(new Add(sleeper.S, items('secret')));
    freeze();
    await lastValueFrom((await loadedTab()).store.dispatch(new WipeEntities()));

    resume();
    await eventually(() => expect([sleeper.rows(), sleeper.status()]).toEqual([[], 'saved']));
    expect(await storedKeys()).toEqual([]);
  });
});
