import { DestroyRef, DOCUMENT, ErrorHandler, inject, Injector, NgZone } from '@angular/core';
import { Actions, ActionStatus, Store } from '@ngxs/store';
import { deleteDB } from 'idb';
import { EntityStateClass, patchEntityState } from 'ngxs-entities';
import { childNames, declaredDefaults, EntityLink, Model } from 'ngxs-entities/internals';
import {
  catchError,
  EMPTY,
  from,
  fromEvent,
  Observable,
  Subscription,
  throwError,
  timer,
} from 'rxjs';
import { EntityPersistenceOptions } from './options';
import { Host, Replica } from './replica';
import { status } from './selectors';
import { StoredFields } from './state/stored-fields';
import { asStorageFailure } from './storage/failures';
import { databaseName } from './storage/format';
import { hasIndexedDb } from './storage/open';
import { resetForWipe } from './wipe-storage';

/** Sent by a page that will not live to tell of its last write. Any other message means "read now". */
const LEAVING = 'leaving';
const LAST_WRITE_TIME = 500;

/** By state instance. A state outlives a route's injector, and may be edited until the next one. */
const lastSaved = new WeakMap<object, Model<unknown>>();

/** Ties a state's replica to the store, the page and the other tabs. */
export class Persistence<T> {
  private readonly zone = inject(NgZone);
  private readonly store = inject(Store);
  private readonly host: Host<T>;
  private readonly subscriptions = new Subscription();
  private channel: BroadcastChannel | undefined;
  private ownReset: object | undefined;
  private replica!: Replica<T>;

  constructor(
    state: EntityStateClass,
    private readonly link: EntityLink<T>,
    { name, version = 1, migrations = {}, omit = [] }: EntityPersistenceOptions,
  ) {
    const { setup } = link;
    const injector = inject(Injector);
    const setStatus = status.injectSetter(state);
    this.host = {
      link,
      setup,
      name: databaseName(name ?? setup.state),
      target: { version, migrations, state: setup.state, idOf: setup.idOf },
      // A child state lives in a field of its parent, but is not the parent's to store.
      fields: new StoredFields([...omit, ...childNames(setup.stateClass)]),
      // Later, so that a handler that dispatches or throws cannot break a write in progress.
      report: (error) => {
        const handler = injector.get(ErrorHandler, null) ?? new ErrorHandler();
        queueMicrotask(() => handler.handleError(error));
      },
      statusChanged: () => {
        const { ledger, status } = this.replica;
        if (ledger && status === 'saved') lastSaved.set(setup, ledger.model);
        setStatus(status);
      },
      tellOtherTabs: () => this.channel?.postMessage(null),
      deleted: () => this.startOver(),
    };

    // No timer or transaction of ours may keep an app with zones from becoming stable.
    this.zone.runOutsideAngular(() => {
      this.listen();
      this.start((lastSaved.get(setup) as Model<T>) ?? this.defaults());
    });
    inject(DestroyRef).onDestroy(() => this.end());
  }

  wipe(): Observable<unknown> {
    return this.zone.runOutsideAngular(() => {
      const remove = async (): Promise<unknown> => hasIndexedDb() && deleteDB(this.host.name);
      let removed = remove();
      const outcome = from(removed);
      // Until the data is gone, nothing may load it again.
      this.startOver(() => (removed = removed.catch(remove)));
      return outcome.pipe(
        catchError((cause) => throwError(() => asStorageFailure(cause, this.link.setup.state))),
      );
    });
  }

  private defaults(): Model<T> {
    const model = this.link.confirmed();
    const defaults = declaredDefaults(this.link.setup.stateClass, model);
    return patchEntityState<Model<T>>({ lastUpdated: model.lastUpdated })(defaults);
  }

  private start(baseline: Model<T>, ready?: () => Promise<unknown>): void {
    this.replica?.end();
    this.replica = new Replica(this.host, baseline, () => ready?.());
    this.replica.catchUp();
    this.host.statusChanged();
  }

  private startOver(ready?: () => Promise<unknown>): void {
    this.replica.end();
    const restart = (): void => {
      lastSaved.delete(this.link.setup);
      this.zone.runOutsideAngular(() => this.start(this.link.confirmed(), ready));
    };
    this.ownReset = resetForWipe(this.link.setup.stateClass);
    this.subscriptions.add(
      this.store.dispatch(this.ownReset).subscribe({
        complete: restart,
        error: (error) => {
          this.host.report(error);
          restart();
        },
      }),
    );
  }

  private listen(): void {
    const { zone, subscriptions } = this;
    const document = inject(DOCUMENT);
    const on = <V>(source: Observable<V>, listener: (value: V) => void): void =>
      subscriptions.add(source.subscribe(listener));

    on(this.link.changes$, () => zone.runOutsideAngular(() => this.replica.changed()));
    on(inject(Actions), ({ action, status }) => {
      if (status === ActionStatus.Successful && action !== this.ownReset)
        this.replica.early?.noteSuccess(action);
    });
    on(fromEvent(document, 'visibilitychange'), () => {
      if (document.visibilityState === 'hidden') this.replica.flushNow();
      // A tab that crashed may have committed without living to say so.
      else this.replica.catchUp();
    });
    on(document.defaultView ? fromEvent(document.defaultView, 'pagehide') : EMPTY, () => {
      this.replica.flushNow();
      if (this.replica.ledger?.isSaved === false) this.channel?.postMessage(LEAVING);
    });

    if (typeof BroadcastChannel === 'undefined') return;
    this.channel = new BroadcastChannel(this.host.name);
    this.channel.onmessage = ({ data }) => {
      if (data === LEAVING) on(timer(LAST_WRITE_TIME), () => this.replica.catchUp());
      else this.replica.catchUp();
    };
  }

  private end(): void {
    this.subscriptions.unsubscribe();
    this.replica.flushNow();
    this.replica.end();
    // A write that is under way still tells the other tabs, through a channel of its own.
    const { channel } = this;
    channel?.close();
    this.host.tellOtherTabs = () => {
      const last = channel && new BroadcastChannel(this.host.name);
      last?.postMessage(null);
      last?.close();
    };
  }
}
