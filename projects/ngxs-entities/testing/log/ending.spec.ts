import { DestroyRef } from '@angular/core';
import { Create, Destroy, FetchAll, Save } from 'ngxs-entities/sync';
import { useBrowserStorage } from '../../persistence/testing/browser';
import { pause, readyTab, storedRows } from './full-tab';

useBrowserStorage();

// It is NGXS 22 that refuses a write to the store at this point, so these matter most there.
it.each([
  ['FetchAll', (S: any) => new FetchAll(S)],
  ['Create', (S: any) => new Create<any>(S, { title: 'unconfirmed' })],
  ['Save', (S: any) => new Save<any, number>(S, 1, { title: 'unconfirmed' })],
  ['Destroy', (S: any) => new Destroy<number>(S, 1)],
])(
  'destroying the app during a %s aborts it, and runs the later destroy hooks',
  async (_name, action) => {
    const row = { id: 1, title: 'old' };
    const tab = await readyTab([row]);
    tab.send(action(tab.S));
    const laterHook = jest.fn();
    tab.app.injector.get(DestroyRef).onDestroy(laterHook);

    tab.app.destroy();
    await pause(10);

    expect(laterHook).toHaveBeenCalledTimes(1);
    expect(tab.calls[0].open).toBe(false);
    expect(tab.errors).toEqual([]);
    expect(await storedRows()).toEqual([row]);
  },
);
