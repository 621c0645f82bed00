// A synced store on the built package, in production mode.
globalThis.ngDevMode = false;
await import('@angular/compiler');
const { Subject } = await import('rxjs');
const {
  createEnvironmentInjector,
  Injectable,
  Injector,
  NgZone,
  ErrorHandler,
  ɵChangeDetectionScheduler,
  ɵINJECTOR_SCOPE,
  ɵNoopNgZone,
} = await import('@angular/core');
const { provideStore, State, Store } = await import('@ngxs/store');
const { defaultEntityState, EntityState, IdStrategy, SetAll, Upsert } =
  await import('ngxs-entities');
const { withEntitySync } = await import('ngxs-entities/sync');
const { TopicDispatchService, withTopicActions } = await import('ngxs-entities/topics');

export class Rows extends EntityState {
  constructor() {
    super(Rows, 'id', IdStrategy.EntityIdGenerator);
  }
}
State({ name: 'rows', defaults: defaultEntityState() })(Rows);
Injectable()(Rows);

/** Its backend answers when told to, so that no network time hides the cost of the library. */
export function syncedStore(size) {
  const replies = [];
  const request = () => replies[replies.push(new Subject()) - 1];
  const injector = createEnvironmentInjector(
    [
      { provide: ɵINJECTOR_SCOPE, useValue: 'root' },
      { provide: NgZone, useValue: new ɵNoopNgZone() },
      { provide: ɵChangeDetectionScheduler, useValue: { notify: () => undefined } },
      ErrorHandler,
      provideStore(
        [Rows],
        withEntitySync(Rows, { backend: { create: request, save: request, destroy: request } }),
        withTopicActions({ row: (row) => new Upsert(Rows, row) }),
      ),
    ],
    Injector.NULL,
  );
  const store = injector.get(Store);
  const rows = Array.from({ length: size }, (_, n) => ({ id: `row-${n}`, title: `Row ${n}`, n }));
  store.dispatch(new SetAll(Rows, rows));
  return { store, replies, push: (row) => injector.get(TopicDispatchService).publish('row', row) };
}
