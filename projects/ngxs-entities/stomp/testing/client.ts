import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { TextDecoder, TextEncoder } from 'node:util';
import { ErrorHandler, provideZonelessChangeDetection, runInInjectionContext } from '@angular/core';
import { createApplication } from '@angular/platform-browser';
import { provideStore, Store } from '@ngxs/store';
import { entitySelectors } from 'ngxs-entities';
import { injectStompStatus, type StompTopicsOptions, withStompTopics } from 'ngxs-entities/stomp';
import { TopicDispatchService } from 'ngxs-entities/topics';
import { ItemState } from '../../topics/testing/bridge-app';

// jsdom lacks these, and has jest pick the browser stub of `ws`.
Object.assign(globalThis, { TextDecoder, TextEncoder });
export const ws: typeof import('ws') = createRequire(__filename)(
  join(dirname(require.resolve('ws/package.json')), 'index.js'),
);

const cleanUps: (() => unknown)[] = [];
export const afterTest = (cleanUp: () => unknown) => cleanUps.unshift(cleanUp);
afterEach(async () => {
  for (const cleanUp of cleanUps.splice(0)) await cleanUp();
});

export async function until(condition: () => unknown) {
  for (const deadline = Date.now() + 30_000; !condition();) {
    if (Date.now() > deadline) throw new Error(`Timed out waiting for ${condition}`);
    await new Promise((resolve) => setTimeout(resolve, 2));
  }
}

type ClientOptions = Omit<Partial<StompTopicsOptions>, 'config'> & { config?: object };

/** An application of its own, with a store and a link over jsdom's WebSocket. */
export async function startClient(brokerURL: string, options: ClientOptions, ...providers: any[]) {
  const errors: any[] = [];
  const app = await createApplication({
    providers: [
      provideZonelessChangeDetection(),
      { provide: ErrorHandler, useValue: { handleError: (error: unknown) => errors.push(error) } },
      provideStore(
        [ItemState],
        withStompTopics({
          subscribe: [],
          ...options,
          config: () => ({ brokerURL, reconnectDelay: 10, ...options.config }),
        }),
      ),
      providers,
    ],
  });
  afterTest(() => app.destroyed || app.destroy());
  const store = app.injector.get(Store);
  const topics = app.injector.get(TopicDispatchService);
  const status = runInInjectionContext(app.injector, injectStompStatus);
  const seen: [topic: string, event: unknown][] = [];
  topics.on('#', (event, topic) => void seen.push([topic, event]));
  return {
    app,
    store,
    topics,
    status,
    errors,
    seen,
    items: () => store.selectSnapshot(entitySelectors(ItemState).entities),
    connected: () => until(() => status() === 'connected'),
    received: (wanted: string) => until(() => seen.some(([topic]) => topic === wanted)),
  };
}

export async function connectClient(...parameters: Parameters<typeof startClient>) {
  const client = await startClient(...parameters);
  await client.connected();
  return client;
}
