import {
  createEnvironmentInjector,
  DOCUMENT,
  EnvironmentInjector,
  ErrorHandler,
  Injector,
  PLATFORM_ID,
  provideZonelessChangeDetection,
  runInInjectionContext,
  ɵEffectScheduler,
  ɵINJECTOR_SCOPE,
} from '@angular/core';
import { provideStore, Store, withNgxsPlugin } from '@ngxs/store';
import { persistenceSelectors } from 'ngxs-entities/persistence';
import { EntitySyncFacade, injectEntitySync, SyncFailure, syncSelectors } from 'ngxs-entities/sync';
import { TopicDispatchService } from 'ngxs-entities/topics';
import { tap } from 'rxjs';
import { endOfTask } from '../browser/clock';
import { Page, runIn } from '../browser/page';
import { Server } from '../server/server';
import { Settings } from '../settings';
import { featuresOf, statesOf } from './features';
import { Screen, ScreenSpec } from './screen';
import { AREAS, Row, StateName, STATES, Synced } from './states';

export type Failure = SyncFailure<Row, number>;

export const rowsIn = (root: any, state: StateName): Row[] =>
  root?.[state]?.ids.map((id: number) => root[state].entities[id]) ?? [];

// NGXS reads a plugin's prototype, which an arrow function lacks.
const afterEachAction = (keep: (state: unknown) => void) =>
  function (state: unknown, action: unknown, next: any) {
    return next(state, action).pipe(tap(keep));
  };

/** One load of the page: a root injector with a real store. A reload is a new `Tab` of the same name. */
export class Tab {
  readonly store: Store;
  readonly screens: Screen[] = [];
  /** What reached the `ErrorHandler`. */
  readonly errors: unknown[] = [];
  /** The dispatches that have not ended. */
  readonly running = new Set<object>();
  /** What a plugin has kept that saves the state after each action, as NGXS's storage plugin does. */
  keptByPlugin: unknown;
  private readonly injector: EnvironmentInjector;
  private readonly states: StateName[];
  private readonly window = new EventTarget();
  private readonly document = Object.assign(new EventTarget(), {
    visibilityState: 'visible',
    defaultView: this.window,
  });
  private readonly facades = new Map<Synced, EntitySyncFacade<Row, number>>();

  /** Call it in the page. */
  constructor(
    readonly page: Page,
    settings: Settings,
    server: Server,
  ) {
    this.states = statesOf(settings);
    this.injector = createEnvironmentInjector(
      [
        // A whole application for each tab would need a DOM, and take most of the time.
        { provide: ɵINJECTOR_SCOPE, useValue: 'root' },
        { provide: PLATFORM_ID, useValue: 'browser' },
        { provide: DOCUMENT, useValue: this.document },
        {
          provide: ErrorHandler,
          useValue: { handleError: (error: unknown) => this.errors.push(error) },
        },
        provideZonelessChangeDetection(),
        provideStore(
          this.states.map((state) => STATES[state]),
          ...(settings.plugin
            ? [withNgxsPlugin(afterEachAction((state) => (this.keptByPlugin = state)))]
            : []),
          ...featuresOf(settings, (state) => server.backend(this, state)),
        ),
      ],
      Injector.NULL as EnvironmentInjector,
    );
    this.store = this.injector.get(Store);
  }

  get name() {
    return this.page.name;
  }

  /** Every call into the app goes through this, so that what it starts belongs to its page. */
  run<R>(work: () => R) {
    return runIn(this.page, work);
  }

  /** The server refuses writes and scripts name rows that are gone, so a dispatch may well fail. */
  dispatch(action: object, onError: (error: unknown) => void = () => undefined) {
    this.running.add(action);
    this.run(() => this.store.dispatch(action).subscribe({ error: onError })).add(() =>
      this.running.delete(action),
    );
  }

  publish(topic: string, event: unknown) {
    this.run(() => this.injector.get(TopicDispatchService).publish(topic, event));
  }

  openScreen(spec: ScreenSpec) {
    const screen = this.run(() => new Screen(spec, this.injector));
    this.screens.push(screen);
    return screen;
  }

  /** Runs the effects and reads each list, as change detection would. */
  render() {
    return this.run(() => {
      this.injector.get(ɵEffectScheduler).flush();
      return this.screens.map((screen) => screen.rows);
    });
  }

  comeOnline() {
    this.run(() => this.window.dispatchEvent(new Event('online')));
  }

  comeIntoView() {
    this.tell('visibilitychange');
  }

  async freeze(isTold: boolean) {
    if (isTold) this.tell('freeze');
    await endOfTask();
    this.page.freeze(isTold);
  }

  thaw() {
    this.page.thaw();
    if (this.page.isToldOfFreeze) this.tell('resume');
  }

  withSync<R>(state: Synced, use: (sync: EntitySyncFacade<Row, number>) => R) {
    const create = () => injectEntitySync<Row, number, never>(STATES[state]) as any;
    return this.run(() => {
      if (!this.facades.has(state))
        this.facades.set(state, runInInjectionContext(this.injector, create));
      return use(this.facades.get(state)!);
    });
  }

  failures(state: Synced) {
    return this.withSync(state, (sync) => sync.failures());
  }

  get isUnauthorized() {
    return AREAS.shop.some((state) =>
      this.withSync(state, (sync) => sync.waiting().reason === 'unauthorized'),
    );
  }

  resume() {
    this.withSync('orders', (sync) => sync.resume());
  }

  rows(state: StateName) {
    return rowsIn(this.store.snapshot(), state);
  }

  row(state: StateName, id: number) {
    return this.rows(state).find((row) => row.id === id);
  }

  pendingIds(state: Synced) {
    return this.store.selectSnapshot(syncSelectors(STATES[state]).pendingIds);
  }

  storageStatus(state: StateName) {
    return this.store.selectSnapshot(persistenceSelectors(STATES[state]).status);
  }

  get saved() {
    return this.states.every((state) => this.storageStatus(state) === 'saved');
  }

  close() {
    this.run(() => {
      if (this.page.state === 'awake') this.window.dispatchEvent(new Event('pagehide'));
      for (const screen of this.screens.splice(0)) screen.close();
      this.injector.destroy();
    });
  }

  private tell(event: string) {
    this.run(() => this.document.dispatchEvent(new Event(event)));
  }
}
