import { DestroyRef, EnvironmentProviders, inject } from '@angular/core';
import { Actions, ActionStatus } from '@ngxs/store';
import { EntityStateClass } from 'ngxs-entities';
import { checkInteger, provideEntityFeature } from 'ngxs-entities/internals';
import { confirmedChanges } from './confirmed-changes';
import { canRedo, canUndo } from './selectors';
import { Timeline } from './timeline';

/** The options of `withEntityHistory`. */
export interface EntityHistoryOptions {
  /** The most steps to keep; the oldest go first. The default is 100. */
  limit?: number;
}

/**
 * Gives a state undo and redo: one step for each local action that changes its entities.
 *
 * @example provideStore([TodoState], withEntityHistory(TodoState, { limit: 50 }))
 */
export function withEntityHistory<T>(
  state: EntityStateClass<T>,
  { limit = 100 }: EntityHistoryOptions = {},
): EnvironmentProviders {
  if (limit !== Infinity) checkInteger(limit, 1, 'The history limit', state?.name);

  return provideEntityFeature(state, (link) => {
    const timeline = new Timeline(link, limit);
    const setCanUndo = canUndo.injectSetter(state);
    const setCanRedo = canRedo.injectSetter(state);
    const publish = (): void => {
      setCanUndo(timeline.past.length > 0);
      setCanRedo(timeline.future.length > 0);
    };

    confirmedChanges(link).subscribe(({ origin, action, before, after }) => {
      // After a sign-out, undo must not bring back what the last user removed.
      if (origin?.kind === 'storage' && origin.detail === 'wipe') timeline.clear();
      else if (action && !origin) timeline.record(action, before, after);
      publish();
    });
    const actions = inject(Actions).subscribe(({ action, status }) => {
      if (status !== ActionStatus.Dispatched) timeline.finish(action);
    });
    inject(DestroyRef).onDestroy(() => actions.unsubscribe());

    for (const [verb, method] of [
      ['undo', 'undo'],
      ['redo', 'redo'],
      ['clearHistory', 'clear'],
    ] as const) {
      link.handle(verb, () => {
        timeline[method]();
        publish();
      });
    }
  });
}
