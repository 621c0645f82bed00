import {
  EnvironmentInjector,
  inject,
  InjectionToken,
  NgZone,
  runInInjectionContext,
} from '@angular/core';
import { listenForWipes, LOG, StateFeed } from 'ngxs-entities/internals';
import { Database } from './database';
import { Replica } from './replica';

/** The databases and the replicas of one store. */
export class StorageHub {
  readonly replicas = new Map<StateFeed<unknown>, Replica>();
  private readonly databases = new Map<string, Database>();
  private readonly log = inject(LOG);
  private readonly injector = inject(EnvironmentInjector);
  private readonly zone = inject(NgZone);

  constructor() {
    this.zone.runOutsideAngular(listenForWipes);
  }

  /** A database that its last state has left is done with, and a new one takes its place. */
  database(name: string): Database {
    let database = this.databases.get(name);
    if (!database || database.members.isEmpty) {
      database = this.zone.runOutsideAngular(() =>
        runInInjectionContext(this.injector, () => new Database(name)),
      );
      this.databases.set(name, database);
      this.log.databases.add(name);
    }
    return database;
  }
}

export const STORAGE_HUB = /* @__PURE__ */ new InjectionToken('entity storage', {
  factory: () => new StorageHub(),
});
