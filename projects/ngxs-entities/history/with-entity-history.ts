import {
  DestroyRef,
  EnvironmentProviders,
  inject,
  InjectionToken,
  makeEnvironmentProviders,
  provideEnvironmentInitializer,
} from '@angular/core';
import { EntityStateClass } from 'ngxs-entities';
import {
  asArray,
  checkInteger,
  EntityLink,
  failure,
  pathOf,
  provideEntityFeature,
} from 'ngxs-entities/internals';
import { HISTORY } from './history';
import { canRedo, canUndo } from './selectors';
import { Timeline } from './timeline';

/** The options of `withEntityHistory`. */
export interface EntityHistoryOptions {
  /** The most steps to keep; the oldest go first. The default is 100. */
  limit?: number;
  /** Whether `Create`, `Save` and `Destroy` make steps, which undo takes back on the server too. */
  server?: boolean;
}

/**
 * Gives a state undo and redo: one step for each local action that changes its entities. Several
 * states share one timeline, and `Undo` takes any of them.
 *
 * @example provideStore([TodoState], withEntityHistory(TodoState, { limit: 50 }))
 */
export function withEntityHistory<T>(
  states: EntityStateClass<T> | readonly EntityStateClass[],
  { limit = 100, server = false }: EntityHistoryOptions = {},
): EnvironmentProviders {
  const all = [...new Set(asArray<EntityStateClass>(states))];
  if (!all.length) throw failure('INVALID_ARGUMENT', 'withEntityHistory needs a state', undefined);
  if (limit !== Infinity) checkInteger(limit, 1, 'The history limit', all[0]?.name);

  const timeline = new InjectionToken<Timeline>('entity timeline');
  return makeEnvironmentProviders([
    { provide: timeline, useFactory: () => new Timeline(limit, server) },
    ...all.map((state) => provideEntityFeature(state, (link) => join(link, inject(timeline)))),
    provideEnvironmentInitializer(() =>
      all.forEach((state) => registerOwner(state, all.length > 1 ? timeline : state)),
    ),
  ]);
}

/** Fails as the injector is made. Two routes may both name a state alone, and the first history stands. */
function registerOwner(state: EntityStateClass, owner: object): void {
  const { owners } = inject(HISTORY);
  if ((owners.get(state) ?? owner) !== owner) {
    const message = 'The state has a history already. Name it in one withEntityHistory only';
    throw failure('INVALID_ARGUMENT', message, pathOf(state));
  }
  owners.set(state, owner);
  inject(DestroyRef).onDestroy(() => owners.delete(state));
}

function join(link: EntityLink<unknown>, timeline: Timeline): void {
  const history = inject(HISTORY);
  const { stateClass } = link.state.setup;
  if (history.timelines.has(link.feed)) return;
  const setCanUndo = canUndo.injectSetter(stateClass);
  const setCanRedo = canRedo.injectSetter(stateClass);
  const publish = (): void => {
    setCanUndo(timeline.past.length > 0);
    setCanRedo(timeline.future.length > 0);
  };
  history.timelines.set(link.feed, timeline);
  timeline.publishers.add(publish);
  publish();
  inject(DestroyRef).onDestroy(() => {
    history.timelines.delete(link.feed);
    history.steps.clear(timeline);
  });

  link.handle('undo', () => history.travel(timeline, 'past'));
  link.handle('redo', () => history.travel(timeline, 'future'));
  link.handle('clearHistory', () => history.steps.clear(timeline));
}
