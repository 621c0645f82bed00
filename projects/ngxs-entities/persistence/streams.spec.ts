import { Add } from 'ngxs-entities';
import { items, manyItems, run } from '../testing/store';
import {
  eventually,
  holdTimers,
  loadedTab,
  storedKeys,
  useBrowserStorage,
} from './testing/browser';

useBrowserStorage();

type Tab = Awaited<ReturnType<typeof loadedTab>>;

function hide() {
  jest.spyOn(document, 'visibilityState', 'get').mockReturnValue('hidden');
  document.dispatchEvent(new Event('visibilitychange'));
}

const endings: [string, (tab: Tab) => unknown][] = [
  ['the page is hidden', hide],
  ['the page closes', () => window.dispatchEvent(new Event('pagehide'))],
  ['the app ends', (tab) => tab.close()],
  ['a record of sync changes', (tab) => tab.port().set('write', 1)],
];

describe('changes that come faster than they are saved', () => {
  /** Adds `b` while `a` is being written. */
  async function overtakeWrite(tab: Tab) {
    const { commit } = IDBTransaction.prototype;
    jest.spyOn(IDBTransaction.prototype, 'commit').mockImplementationOnce(function (
      this: IDBTransaction,
    ) {
      commit.call(this);
      run(tab.store, new Add(tab.S, items('b')));
    });
    run(tab.store, new Add(tab.S, items('a')));
    await eventually(async () => expect(await storedKeys()).toContain('a'));
  }

  async function pausedTab() {
    const tab = await loadedTab();
    const pause = holdTimers(50);
    await overtakeWrite(tab);
    run(tab.store, new Add(tab.S, items('c')));
    expect([await storedKeys(), tab.status()]).toEqual([['a'], 'saving']);
    return { tab, pause };
  }

  it('share one write after a pause, and the next change does not wait', async () => {
    const { tab, pause } = await pausedTab();
    pause.release();
    await tab.until('saved');
    expect(IDBTransaction.prototype.commit).toHaveBeenCalledTimes(2);
    await tab.save(new Add(tab.S, items('d')));
    expect(await storedKeys()).toEqual([...'abcd']);
  });

  it.each(endings)('are saved at once when %s', async (_, end) => {
    end((await pausedTab()).tab);
    await eventually(async () => expect(await storedKeys()).toEqual([...'abc']));
  });

  it('are saved ahead of an exchange', async () => {
    const { tab } = await pausedTab();
    expect(await tab.port().exchange([], () => new Map())).toBe(true);
    expect(tab.status()).toBe('saved');
  });

  it('do not wait in a hidden page', async () => {
    const tab = await loadedTab();
    holdTimers(50);
    hide();
    await overtakeWrite(tab);
    await tab.until('saved');
    expect(await storedKeys()).toEqual([...'ab']);
  });
});

describe('a long run of writes', () => {
  const WRITES = 70;

  async function streamingTabs() {
    const [one, two] = [await loadedTab(), await loadedTab()];
    const pause = holdTimers(50);
    const posted = jest.spyOn(BroadcastChannel.prototype, 'postMessage');
    const now = jest.spyOn(Date, 'now').mockReturnValue(Date.now());
    for (const row of manyItems(WRITES)) await one.save(new Add(one.S, row));
    expect(posted).toHaveBeenCalledTimes(64);
    return { one, two, pause, posted, now };
  }

  it('shares announcements, and other tabs still get all of it', async () => {
    const { two, pause, posted } = await streamingTabs();
    pause.release();
    expect(posted).toHaveBeenCalledTimes(65);
    await eventually(() => expect(two.rows()).toHaveLength(WRITES));
  });

  it.each(endings)('is announced at once when %s', async (_, end) => {
    const { one, two, posted } = await streamingTabs();
    end(one);
    await eventually(() => expect(two.rows()).toHaveLength(WRITES));
    expect(posted).toHaveBeenCalledTimes(65);
  });

  it('is over after a gap', async () => {
    const { one, pause, posted, now } = await streamingTabs();
    now.mockReturnValue(Date.now() + 50);
    await one.save(new Add(one.S, items('late')));
    expect([posted.mock.calls.length, pause.count()]).toEqual([65, 0]);
  });
});
