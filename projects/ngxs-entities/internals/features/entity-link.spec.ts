import { createEnvironmentInjector, EnvironmentInjector, Injectable } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { Action, NgxsModule, provideStates, State, StateContext, Store } from '@ngxs/store';
import { lastValueFrom } from 'rxjs';
import {
  Add,
  Batch,
  defaultEntityState,
  EntityAction,
  entityChanges,
  entityOperator,
  EntityState,
  EntityStateClass,
  IdStrategy,
  Remove,
  Reset,
  Update,
} from 'ngxs-entities';
import {
  EntityLink,
  FeatureStatus,
  lenientBatch,
  ModelChange,
  provideEntityFeature,
  withOrigin,
} from 'ngxs-entities/internals';
import {
  createStore,
  defineState,
  errorOf,
  Item,
  items,
  modelOf,
  record,
  run,
} from '../../testing/store';

class Ping extends EntityAction<undefined> {
  constructor(target: EntityStateClass) {
    super(target, 'ping', undefined, 'withPing');
  }
}

class Load {
  static readonly type = 'load';
}

@State({ name: 'items', defaults: defaultEntityState() })
@Injectable()
class OwnHandlers extends EntityState<Item> {
  constructor() {
    super(OwnHandlers, 'id', IdStrategy.EntityIdGenerator);
  }

  ngxsOnInit(ctx: StateContext<any>) {
    ctx.dispatch(new Add(OwnHandlers, { id: 'init' }));
  }

  @Action(Load)
  async load(ctx: StateContext<any>) {
    await Promise.resolve();
    this.add(ctx, { payload: { id: 'direct' } });
    await lastValueFrom(ctx.dispatch(new Add(OwnHandlers, { id: 'dispatched' })));
  }
}

function watch(S: EntityStateClass<Item>) {
  const changes: ModelChange<Item>[] = [];
  const links: EntityLink<Item>[] = [];
  const feature = provideEntityFeature(S, (link) => {
    links.push(link);
    link.changes$.subscribe((change) => changes.push(change));
  });
  const added = () =>
    changes.flatMap((c) => entityChanges(c.before, c.after).added.map((e) => e.id));
  return { changes, links, feature, added };
}

describe('a feature of an entity state', () => {
  it.each(['provideStore', 'provideStates', 'forRoot'])(
    'starts once, before ngxsOnInit, with %s',
    (way) => {
      const { feature, added, links } = watch(OwnHandlers);
      if (way === 'provideStore') createStore([OwnHandlers], {}, feature);
      else if (way === 'provideStates') createStore([], {}, provideStates([OwnHandlers], feature));
      else {
        TestBed.configureTestingModule({
          imports: [NgxsModule.forRoot([OwnHandlers])],
          providers: [feature],
        });
        TestBed.inject(Store);
      }
      expect(links).toHaveLength(1);
      expect(added()).toEqual(['init']);
    },
  );

  it("sees an action's origin on what a user's handler writes and dispatches later", async () => {
    const { feature, changes, added } = watch(OwnHandlers);
    const store = createStore([OwnHandlers], {}, feature);
    await lastValueFrom(store.dispatch(withOrigin(new Load(), { kind: 'topic' })));
    run(store, new Remove(OwnHandlers, 'init'));
    expect(added()).toEqual(['init', 'direct', 'dispatched']);
    expect(changes.map((c) => c.origin?.kind)).toEqual([undefined, 'topic', 'topic', undefined]);
  });

  it('tells a batch from a reset, even back to a model that had an origin', () => {
    const S = defineState();
    const { feature, changes } = watch(S);
    const store = createStore([S], {}, feature);
    const batch = withOrigin(
      new Batch(
        S,
        items('a', 'b').map((item) => new Add(S, item)),
      ),
      { kind: 'topic' },
    );
    run(store, batch);
    const earlier = store.snapshot();
    run(store, new Remove(S, 'a'));
    store.reset(earlier);
    expect(changes).toHaveLength(3);
    expect(changes[0].action).toBe(batch);
    expect([changes[2].action, changes[2].origin]).toEqual([undefined, undefined]);
  });

  it('ends with its injector, and works again when the route is entered anew', () => {
    const S = defineState();
    const { feature, added } = watch(S);
    const store = createStore([]);
    const enter = () =>
      createEnvironmentInjector([provideStates([S], feature)], TestBed.inject(EnvironmentInjector));
    enter().destroy();
    run(store, new Add(S, { id: 'unseen' }));
    enter();
    run(store, new Add(S, { id: 'seen' }));
    expect(added()).toEqual(['seen']);
  });

  it("makes one commit of an operator's steps, and one operation of each", async () => {
    const S = defineState();
    S.prototype.reset = async function (ctx) {
      await Promise.resolve();
      ctx.setState(entityOperator(this, new Add(S, items('a')), new Remove(S, 'missing')));
    };
    const commits: unknown[] = [];
    const feature = provideEntityFeature(S, (link) => {
      expect(link.state.visibleTable.size).toBe(0);
      link.onCommit(({ origin, changes }) => commits.push([origin?.kind, [...changes.keys()]]));
    });
    const store = createStore([S], {}, feature);
    await lastValueFrom(store.dispatch(withOrigin(new Reset(S), { kind: 'topic' })));
    expect(commits).toEqual([['topic', ['a', 'missing']]]);
  });

  it('writes with an origin', () => {
    const S = defineState();
    const { feature, links, changes } = watch(S);
    const store = createStore([S], {}, feature);
    links[0].commit({ kind: 'tab' }, () => ({ loading: true }));
    expect(modelOf(store).loading).toBe(true);
    expect(changes.map((c) => c.origin)).toEqual([{ kind: 'tab' }]);
  });

  it('handles its own actions, which fail with its name where it is missing', () => {
    const S = defineState();
    const pings = new FeatureStatus(0);
    const count = pings.selector(S, () => (value) => value);
    const feature = provideEntityFeature(S, (link) => {
      const set = pings.injectSetter(S);
      link.handle('ping', () => set(1));
    });
    const store = createStore([S], {}, feature);
    const seen = record(store, count);
    run(store, new Ping(S));
    expect(seen).toEqual([0, 1]);

    const bare = createStore([S]);
    expect(bare.selectSnapshot(count)).toBe(0);
    expect(errorOf(bare, new Ping(S)).message).toMatch(/Pass withPing to provideStore/);
  });

  it('skips and reports the failing member of a lenient batch', () => {
    const S = defineState();
    const store = createStore([S]);
    const errors: any[] = [];
    const actions = [
      new Add(S, items('a')),
      new Add(S, items('b', 'a')),
      new Update(S, 'a', { n: 1 }),
    ];
    run(
      store,
      lenientBatch(S, actions, (error) => errors.push(error)),
    );
    expect(modelOf(store).entities).toEqual({ a: { id: 'a', n: 1 } });
    expect(errors.map((error) => error.id)).toEqual(['a']);
  });
});
