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
  async start(options?: persistence.EntityPersistenceOptions) {
    const handleError = (error: any) => harness.errors.push(error.code ?? `${error}`);
    app = await createApplication({
      providers: [
        'Zone' in window ? provideZoneChangeDetection() : provideZonelessChangeDetection(),
        { provide: ErrorHandler, useValue: { handleError } },
        provideStore([Items], persistence.withEntityPersistence(Items, options)),
      ],
    });
    store = app.injector.get(Store);
  },
  action: (name: string, ...args: unknown[]) => new actions[name](Items, ...args),
  run: (name: string, ...args: unknown[]) =>
    lastValueFrom(store.dispatch(harness.action(name, ...args))),
  patch: (fields: object) =>
    store.reset({ items: core.patchEntityState<any>(fields)(harness.model()) }),
  model: () => store.snapshot().items,
  rows: () => store.selectSnapshot(Items.entities),
  status: () => store.selectSnapshot(status),
  onStatus: (listener: (value: string) => void) => store.select(status).subscribe(listener),
  whenStable: () => app.whenStable(),
};

Object.assign(window, { harness });
export type Harness = typeof harness;
