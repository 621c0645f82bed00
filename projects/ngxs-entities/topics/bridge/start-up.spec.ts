import {
  createEnvironmentInjector,
  EnvironmentInjector,
  importProvidersFrom,
  Injectable,
} from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { NgxsModule, provideStates, provideStore, State, Store } from '@ngxs/store';
import { Add, entitySelectors } from 'ngxs-entities';
import { injectTopics } from 'ngxs-entities/topics';
import { of } from 'rxjs';
import { ItemState } from '../testing/bridge-app';
import { withTopicActions } from './with-topic-actions';
import { withTopicSource } from './with-topic-source';

@State({ name: 'eager', defaults: {} })
@Injectable()
class EagerState {
  private readonly topics = injectTopics();

  ngxsOnInit() {
    this.topics.publish('add', 'init');
  }
}

const states = [EagerState, ItemState];
const features = [
  withTopicSource(() => of({ topic: 'add', event: 'source' })),
  withTopicActions({ add: (id: string) => new Add(ItemState, { id }) }),
];
const forRoot = () => importProvidersFrom(NgxsModule.forRoot(states));
const forFeature = () => importProvidersFrom(NgxsModule.forFeature(states));

describe('events at start-up', () => {
  it.each<[string, () => any[], ...(() => any[])[]]>([
    ['provideStore', () => [provideStore(states, ...features)]],
    ['features ahead of provideStore', () => [features, provideStore(states)]],
    ['provideStates in root', () => [provideStore(), provideStates(states, ...features)]],
    ['later states', () => [provideStore([EagerState], ...features), provideStates([ItemState])]],
    ['features behind forRoot', () => [forRoot(), features]],
    ['features ahead of forRoot', () => [features, forRoot()]],
    ['a lazy provideStates', () => [provideStore()], () => [provideStates(states, ...features)]],
    ['a lazy forFeature', () => [provideStore()], () => [forFeature(), features]],
  ])('reach the store with %s', (_, root, ...[lazy]) => {
    TestBed.configureTestingModule({ providers: root() });
    createEnvironmentInjector(lazy?.() ?? [], TestBed.inject(EnvironmentInjector));
    const ids = TestBed.inject(Store).selectSnapshot(entitySelectors(ItemState).ids);
    expect(ids).toEqual(['init', 'source']);
  });
});
