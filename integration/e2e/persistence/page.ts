// The app under test. The specs drive it through `window.harness`.
import '@angular/compiler';
import {
  ApplicationRef,
  ErrorHandler,
  Injectable,
  provideZoneChangeDetection,
  provideZonelessChangeDetection,
} from '@angular/core';
import { createApplication } from '@angular/platform-browser';
import { provideStore, State, Store } from '@ngxs/store';
import { deleteDB, openDB } from 'idb';
import { lastValueFrom } from 'rxjs';
import * as core from 'ngxs-entities';
import * as persistence from 'ngxs-entities/persistence';

@State({ name: 'items', defaults: { ...core.defaultEntityState(), filter: 'all', draft: '' } })
@Injectable()
class Items extends core.EntityState<any> {
  constructor() {
    super(Items, 'id', core.IdStrategy.EntityIdGenerator);
  }
}

const actions: any = { ...core, ...persistence };
const { status } = persistence.persistenceSelectors(Items);
let app: ApplicationRef;
let store: Store;

const harness = {
  errors: [] as string[],
  /** The errors themselves, where `errors` has their codes. */
  reports: [] as any[],
  /** With null, the state is not stored. */
  async start(options?: persistence.EntityPersistenceOptions | null) {
    const handleError = (error: any) => {
      harness.errors.push(error.code ?? `${error}`);
      harness.reports.push(error);
    };
    const features = options === null ? [] : [persistence.withEntityPersistence(Items, options)];
    app = await createApplication({
      providers: [
        'Zone' in window ? provideZoneChangeDetection() : provideZonelessChangeDetection(),
        { provide: ErrorHandler, useValue: { handleError } },
        provideStore([Items], ...features),
      ],
    });
    store = app.injector.get(Store);
  },
  stop: () => app.destroy(),
  action: (name: string, ...args: unknown[]) => new actions[name](Items, ...args),
  run: (name: string, ...args: unknown[]) =>
    lastValueFrom(store.dispatch(harness.action(name, ...args))),
  wipeEntities: () => lastValueFrom(store.dispatch(new actions.WipeEntities())),
  patch: (fields: object) =>
    store.reset({ items: core.patchEntityState<any>(fields)(harness.model()) }),
  model: () => store.snapshot().items,
  rows: () => store.selectSnapshot(Items.entities),
  status: () => store.selectSnapshot(status),
  onStatus: (listener: (value: string) => void) => store.select(status).subscribe(listener),
  /** The last revision that a compaction has included. It waits for the writes under way. */
  async compactedUpTo(): Promise<number> {
    const db = await openDB('ngxs-entities:items');
    const summary = await db
      .transaction(['blocks:items', 'recent:items'])
      .objectStore('blocks:items')
      .get('summary');
    db.close();
    return summary?.upTo ?? 0;
  },
  async deleteDatabases() {
    for (const { name = '' } of await indexedDB.databases()) await deleteDB(name);
  },
  whenStable: () => app.whenStable(),
};

Object.assign(window, { harness });
export type Harness = typeof harness;
