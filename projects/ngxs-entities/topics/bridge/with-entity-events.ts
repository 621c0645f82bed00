import type { EnvironmentProviders } from '@angular/core';
import { type EntityId, type EntityStateClass } from 'ngxs-entities';
import { checkTopic } from 'ngxs-entities/dispatcher/internals';
import { type Origin, provideEntityFeature, rowChanges, tableOf } from 'ngxs-entities/internals';
import { type Cause, injectHub } from 'ngxs-entities/topics/internals';

/** The payload of the events of `withEntityEvents`. */
export interface EntityEvent<T, Id extends EntityId = string> {
  readonly id: Id;
  /** The entity as it is now, or as it was when it was removed. */
  readonly entity: T;
  /** The entity before an update. */
  readonly previous?: T;
}

/**
 * Publishes `<prefix>.removed`, `<prefix>.added` and `<prefix>.updated` for each entity that
 * changed, after the change is committed, whatever made it.
 *
 * @example provideStore([TodoState], withEntityEvents(TodoState, 'todo'));
 */
export function withEntityEvents<T>(
  state: EntityStateClass<T>,
  prefix: string,
): EnvironmentProviders {
  checkTopic(prefix, 'topic');
  return provideEntityFeature(state, (link) => {
    const { send, report } = injectHub();
    link.changes$.subscribe(({ before, after, origin }) => {
      const { removed, added, updated } = rowChanges(tableOf<T>(before), tableOf<T>(after));
      const cause = causeOf(origin);
      const publish = (verb: string, event: EntityEvent<T, EntityId>): number =>
        send(`${prefix}.${verb}`, event, undefined, cause);
      try {
        removed.forEach(({ id, entity }) => publish('removed', { id, entity }));
        added.forEach(({ id, entity }) => publish('added', { id, entity }));
        updated.forEach(({ current: { id, entity }, previous }) =>
          publish('updated', { id, entity, previous: previous.entity }),
        );
      } catch (error) {
        report(error);
      }
    });
  });
}

function causeOf(origin: Origin | undefined): Cause | undefined {
  if (origin?.kind === 'topic') {
    return origin.detail as Cause | undefined;
  }
  // Saved rows may be stale, and another tab forwards its own changes.
  return { shared: origin?.kind === 'storage' || origin?.kind === 'tab' };
}
