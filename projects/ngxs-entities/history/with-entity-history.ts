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
    // First, so that an injector that fails here has attached nothing.
    provideEnvironmentInitializer(() => registerOwner(all, all.length > 1 ? timeline : all[0])),
    ...all.map((state) => provideEntityFeature(state, (link) => join(link, inject(timeline)))),
  ]);
}

/** Fails as the injector is made. Only a history of one state may be provided twice. */
function registerOwner(states: EntityStateClass[], owner: object): void {
  const { owners } = inject(HISTORY);
  const taken = states.find((state) => owners(state).some((other) => other !== owner));
  if (taken) {
    const message = 'The state has a history already. Name it in one withEntityHistory only';
    throw failure('INVALID_ARGUMENT', message, pathOf(taken));
  }
  for (const state of states) owners(state).push(owner);
  inject(DestroyRef).onDestroy(() => states.forEach((state) => owners(state).pop()));
}

function join(link: EntityLink<unknown>, timeline: Timeline): void {
  const history = inject(HISTORY);
  const { stateClass } = link.state.setup;
  const isInUse = (): boolean => history.timelines.get(link.feed) === timeline;
  const setCanUndo = canUndo.injectSetter(stateClass);
  const setCanRedo = canRedo.injectSetter(stateClass);
  timeline.publishers.add(() => {
    if (!isInUse()) return;
    setCanUndo(timeline.past.length > 0);
    setCanRedo(timeline.future.length > 0);
  });
  history.attach(link.feed, timeline);
  inject(DestroyRef).onDestroy(() => history.detach(link.feed, timeline));

  link.handle('undo', () => (isInUse() ? history.travel(timeline, 'past') : undefined));
  link.handle('redo', () => (isInUse() ? history.travel(timeline, 'future') : undefined));
  link.handle('clearHistory', () => history.steps.clear(timeline));
}
