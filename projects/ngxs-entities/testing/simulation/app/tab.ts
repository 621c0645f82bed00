import {
  createEnvironmentInjector,
  DOCUMENT,
  EnvironmentInjector,
  ErrorHandler,
  Injector,
  PLATFORM_ID,
  provideZonelessChangeDetection,
  ɵEffectScheduler,
  ɵINJECTOR_SCOPE,
} from '@angular/core';
import { provideStore, Store, withNgxsPlugin } from '@ngxs/store';
import { persistenceSelectors } from 'ngxs-entities/persistence';
import { syncSelectors } from 'ngxs-entities/sync';
import { TopicDispatchService } from 'ngxs-entities/topics';
import { tap } from 'rxjs';
import { Server } from '../server/server';
import { Settings } from '../settings';
import { featuresOf, statesOf } from './features';
import { Screen, ScreenSpec } from './screen';
import { Row, StateName, STATES, Synced } from './states';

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

  constructor(
    readonly name: string,
    settings: Settings,
    server: Server,
  ) {
    this.states = statesOf(settings);
    const document = Object.assign(new EventTarget(), {
      visibilityState: 'visible',
      defaultView: this.window,
    });
    this.injector = createEnvironmentInjector(
      [
        // A whole application for each tab would need a DOM, and take most of the time.
        { provide: ɵINJECTOR_SCOPE, useValue: 'root' },
        { provide: PLATFORM_ID, useValue: 'browser' },
        { provide: DOCUMENT, useValue: document },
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

  /** The server refuses writes and scripts name rows that are gone, so a dispatch may well fail. */
  dispatch(action: object, onError: (error: unknown) => void = () => undefined) {
    this.running.add(action);
    this.store
      .dispatch(action)
      .subscribe({ error: onError })
      .add(() => this.running.delete(action));
  }

  publish(topic: string, event: unknown) {
    this.injector.get(TopicDispatchService).publish(topic, event);
  }

  openScreen(spec: ScreenSpec) {
    const screen = new Screen(spec, this.injector);
    this.screens.push(screen);
    return screen;
  }

  /** Runs the effects and reads each list, as change detection would. */
  render() {
    this.injector.get(ɵEffectScheduler).flush();
    return this.screens.map((screen) => screen.rows);
  }

  comeOnline() {
    this.window.dispatchEvent(new Event('online'));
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
    this.window.dispatchEvent(new Event('pagehide'));
    for (const screen of this.screens.splice(0)) screen.close();
    this.injector.destroy();
  }
}
