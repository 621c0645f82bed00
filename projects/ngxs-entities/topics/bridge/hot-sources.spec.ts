import {
  createEnvironmentInjector,
  createNgModule,
  ENVIRONMENT_INITIALIZER,
  EnvironmentInjector,
  ErrorHandler,
  inject,
  Injectable,
  NgModule,
  provideAppInitializer,
  provideEnvironmentInitializer,
} from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { NgxsModule, provideStates, provideStore, State, Store } from '@ngxs/store';
import { Add, entitySelectors } from 'ngxs-entities';
import { withStompTopics } from 'ngxs-entities/stomp';
import {
  injectTopics,
  TopicDispatchService,
  withTopicActions,
  withTopicSource,
} from 'ngxs-entities/topics';
import { startWith, Subject } from 'rxjs';
import { coded, ItemState } from '../testing/bridge-app';

@State({ name: 'eager', defaults: {} })
@Injectable()
class EagerState {
  private readonly topics = injectTopics();

  ngxsOnInit() {
    this.topics.publish('add', 'init');
  }
}

const states = [EagerState, ItemState];
let hot: Subject<{ topic: string; event: string }>;
beforeEach(() => (hot = new Subject()));
const emit = (event: string) => hot.next({ topic: 'add', event });
const source = withTopicSource(() => hot.pipe(startWith({ topic: 'add', event: 'first' })));
const routes = withTopicActions({ add: (id: string) => new Add(ItemState, { id }) });
const other = provideEnvironmentInitializer(() => undefined);

const ids = () => TestBed.inject(Store).selectSnapshot(entitySelectors(ItemState).ids);

function root(...providers: any[]) {
  TestBed.configureTestingModule({ providers });
  return TestBed.inject(EnvironmentInjector);
}

const lazy = (...providers: any[]) => createEnvironmentInjector(providers, root(provideStore()));

function moduleOf(imports: any[], providers: any[] = []) {
  @NgModule({ imports, providers })
  class Module {}
  return Module;
}

function rootModule(imports: any[], providers?: any[]) {
  TestBed.configureTestingModule({ imports: [moduleOf(imports, providers)] });
  TestBed.inject(Store);
}

const lazyModule = (imports: any[], providers?: any[]) =>
  createNgModule(moduleOf(imports, providers), root(provideStore()));

describe.each([
  ['ahead of', [source, routes]],
  ['behind', [routes, source]],
])('a hot source %s its routes', (_, features) => {
  const readyAtOnce: [string, () => unknown][] = [
    ['in provideStore', () => root(provideStore(states, ...features))],
    ['ahead of provideStore', () => root(features, provideStore(states), other)],
    ['behind forRoot', () => rootModule([NgxsModule.forRoot(states)], features)],
    ['ahead of forRoot', () => rootModule([moduleOf([], features), NgxsModule.forRoot(states)])],
    ['in a lazy provideStates', () => lazy(provideStates(states, other, ...features))],
    ['ahead of a lazy provideStates', () => lazy(features, provideStates(states))],
    ['behind a lazy provideStates', () => lazy(provideStates(states), features)],
    ['behind a lazy forFeature', () => lazyModule([NgxsModule.forFeature(states)], features)],
  ];
  const held: [string, () => unknown][] = [
    ['ahead of another lazy feature', () => lazy(provideStates(states, ...features, other))],
    [
      'ahead of a lazy forFeature',
      () => lazyModule([moduleOf([], features), NgxsModule.forFeature(states)]),
    ],
  ];

  it.each(readyAtOnce)('is ready with its injector, %s', (_, start) => {
    start();
    expect(ids()).toEqual(['init', 'first']);
  });

  it.each(held)('is ready within a microtask, %s', async (_, start) => {
    start();
    await Promise.resolve();
    expect(ids()).toEqual(['init', 'first']);
  });

  it.each([...readyAtOnce, ...held])('delivers in the same tick, %s', (_, start) => {
    start();
    emit('hot');
    expect(ids()).toEqual(['init', 'first', 'hot']);
  });

  it.each(held)('goes ahead of an event published in the same tick, %s', (_, start) => {
    start();
    TestBed.inject(TopicDispatchService).publish('add', 'next');
    expect(ids()).toEqual(['init', 'first', 'next']);
  });

  it('is heard in an application initializer that comes first', () => {
    root(
      provideAppInitializer(() => emit('hot')),
      provideStore(states, ...features),
    );
    expect(ids()).toEqual(['init', 'first', 'hot']);
  });
});

describe('start-up in a lazy injector', () => {
  it('starts no state ahead of an initializer that precedes it', () => {
    let before: object = {};
    const look = provideEnvironmentInitializer(() => (before = inject(Store).snapshot()));
    lazy(provideStates(states, source, look));
    expect([before, ids()]).toEqual([{}, []]);
  });

  it('connects once the states are there, if it comes last', () => {
    const seen: unknown[] = [];
    lazy(
      provideStates(
        states,
        withTopicSource(() => (seen.push(ids()), hot)),
      ),
    );
    expect(seen).toEqual([[]]);
  });

  it('holds messages for the handlers of later initializers, also with no store', async () => {
    const seen: string[] = [];
    const listen = provideEnvironmentInitializer(() =>
      injectTopics().on('add', (id) => seen.push(id)),
    );
    createEnvironmentInjector([source, listen], root());
    await Promise.resolve();
    expect(seen).toEqual(['first']);
  });

  it('starts the other features when a late one fails', async () => {
    const handleError = jest.fn();
    const broken = withStompTopics({ config: () => ({}), subscribe: 'a' });
    const parent = root(provideStore(), { provide: ErrorHandler, useValue: { handleError } });
    createEnvironmentInjector([provideStates(states, broken, source, routes, other)], parent);
    await new Promise((resolve) => setTimeout(resolve));
    expect(handleError.mock.calls).toEqual([[coded('INVALID_OPTION', 'brokerURL')]]);
    expect(ids()).toEqual(['init', 'first']);
  });

  it('leaves nothing connected if the injector ends at once', async () => {
    lazy(source, other).destroy();
    await Promise.resolve();
    expect(hot.observed).toBe(false);
  });

  it("leaves Angular's list of initializers as it was", () => {
    expect(lazy(source, routes).get(ENVIRONMENT_INITIALIZER)).toHaveLength(2);
  });
});
