import {
  APP_INITIALIZER,
  ApplicationRef,
  DestroyRef,
  ENVIRONMENT_INITIALIZER,
  EnvironmentInjector,
  type EnvironmentProviders,
  inject,
  InjectionToken,
  makeEnvironmentProviders,
  PLATFORM_ID,
  runInInjectionContext,
  untracked,
} from '@angular/core';
import { finishInitializers } from './finish-initializers';
import { callerContext } from './service/caller-context';
import { injectHub } from './service/topic-dispatch-service';

/** The steps of a feature's start. Each runs once, in the injection context. */
export interface StartSteps {
  /** Begins to take events that would else be missed. The states may not have started. */
  connect?(): void;
  /** The injector's states have started, and its initializers have run. */
  start(): void;
}

/** Makes a feature, before any state starts. It calls `onEvent` ahead of each event it takes. */
type Prepare = (onEvent: () => void) => StartSteps;

type OnError = (error: unknown) => void;

const FEATURES = /* @__PURE__ */ new InjectionToken<Prepare[]>('topic features');

/** Starts the topic features of one injector, in the order of their providers. */
class StartUp {
  private readonly injector = inject(EnvironmentInjector);
  private readonly lifetime = inject(DestroyRef);
  private readonly report = injectHub().report;
  private phase: 'prepared' | 'connected' | 'started' = 'prepared';
  private readonly features = inject(FEATURES).map((prepare) => prepare(() => this.onEvent()));
  private initializersLeft = this.features.length;

  constructor() {
    // Angular has no hook behind the last initializer of a lazy injector.
    Promise.resolve().then(() => this.start(this.report));
  }

  /** Angular has come to the initializer of one feature. */
  initialize(): void {
    // The root, which has no application above it, waits for the application's initializers.
    if (--this.initializersLeft || !inject(ApplicationRef, { skipSelf: true, optional: true })) {
      return;
    }
    if (finishInitializers(initialize)) {
      this.start();
    } else {
      this.connect();
    }
  }

  connect(onError?: OnError): void {
    if (this.phase === 'prepared') {
      this.phase = 'connected';
      this.each((feature) => feature.connect?.(), onError);
    }
  }

  /** Throws if a feature fails, unless `onError` takes that: then the other features go on. */
  start(onError?: OnError): void {
    this.connect(onError);
    if (this.phase === 'connected') {
      this.phase = 'started';
      this.each((feature) => feature.start(), onError);
    }
  }

  private onEvent(): void {
    // An injector starts within an injection context, so an event from outside one is later.
    if (this.phase !== 'started' && !callerContext()) {
      untracked(() => this.start(this.report));
    }
  }

  private each(step: (feature: StartSteps) => void, onError?: OnError): void {
    for (const feature of this.features) {
      try {
        if (!this.lifetime.destroyed) {
          runInInjectionContext(this.injector, () => step(feature));
        }
      } catch (error) {
        if (!onError) {
          throw error;
        }
        onError(error);
      }
    }
  }
}

function initialize(): void {
  inject(StartUp).initialize();
}

/** Provides a feature that takes events from before its injector's states start. */
export function provideStartUp(prepare: Prepare): EnvironmentProviders {
  return makeEnvironmentProviders([
    { provide: FEATURES, multi: true, useValue: prepare },
    { provide: StartUp, useFactory: () => new StartUp() },
    // Factories run ahead of all initializers of their kind, whatever the order of the providers.
    // `provideEnvironmentInitializer` and `provideAppInitializer` take none.
    {
      provide: ENVIRONMENT_INITIALIZER,
      multi: true,
      useFactory: () => initialize,
      deps: [StartUp],
    },
    {
      provide: APP_INITIALIZER,
      multi: true,
      useFactory() {
        const startUp = inject(StartUp);
        startUp.connect();
        return () => startUp.start();
      },
    },
  ]);
}

/** Whether this injection context renders on a server. */
export function onServer(): boolean {
  return inject(PLATFORM_ID, { optional: true }) === 'server';
}
