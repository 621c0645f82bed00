import {
  DestroyRef,
  EnvironmentProviders,
  inject,
  InjectionToken,
  makeEnvironmentProviders,
} from '@angular/core';
import {
  allowTemporaryIds,
  describe,
  EntityId,
  EntityLink,
  EntityStateClass,
  failure,
  Fields,
  LoggedFeed,
  provideEntityFeature,
} from 'ngxs-entities/internals';
import { OnRemove, Relation } from './relation';
import { RELATIONS } from './relations';

/** The fields of `T` that hold an id or a list of ids. */
type ReferenceField<T> = {
  [Field in keyof T & string]: NonNullable<T[Field]> extends EntityId | readonly EntityId[]
    ? Field
    : 0 extends 1 & T[Field]
      ? Field
      : never;
}[keyof T & string];

/** The options of `withEntityRelation`. */
export interface EntityRelationOptions {
  /**
   * What removing a row does to those that refer to it: removes them, sets their reference to null,
   * or is refused. From a list, the first two take the id out. By default the reference stays.
   */
  readonly onRemove?: 'cascade' | 'clear' | 'restrict';
}

/**
 * Says that a field refers to the rows of a state. References then follow a changed id, and a
 * server write that refers to a temporary id waits for the real one.
 *
 * @example provideStore([OrderState, LineState], withEntityRelation(LineState, 'orderId', OrderState, { onRemove: 'cascade' }))
 */
export function withEntityRelation<T>(
  state: EntityStateClass<T>,
  field: NoInfer<ReferenceField<T>>,
  target: EntityStateClass,
  { onRemove }: EntityRelationOptions = {},
): EnvironmentProviders {
  if (typeof field !== 'string' || !field)
    throw failure(
      'INVALID_ARGUMENT',
      `A relation needs the name of a field, not ${describe(field)}`,
      state?.name,
    );
  if (![undefined, 'cascade', 'clear', 'restrict'].includes(onRemove)) {
    const message = `onRemove must be 'cascade', 'clear' or 'restrict', not ${describe(onRemove)}`;
    throw failure('INVALID_ARGUMENT', message, state?.name);
  }

  // Either state may be lazy, and the relation begins when both are there.
  const ends = new InjectionToken<{ child?: LoggedFeed; parent?: LoggedFeed }>('entity relation');
  const provideEnd = (end: 'child' | 'parent', of: EntityStateClass): EnvironmentProviders =>
    provideEntityFeature(of, (link) => {
      const { child, parent } = Object.assign(inject(ends), { [end]: loggedFeedOf(link) });
      if (child && parent) start(child, field, parent, onRemove);
    });
  return makeEnvironmentProviders([
    { provide: ends, useFactory: () => ({}) },
    provideEnd('child', state),
    provideEnd('parent', target),
  ]);
}

function loggedFeedOf({ feed, log }: EntityLink<unknown>): LoggedFeed {
  log.catchUp(feed);
  feed.startLog(log.clock);
  return feed as LoggedFeed;
}

function start(
  child: LoggedFeed,
  field: string,
  parent: LoggedFeed,
  onRemove: OnRemove | undefined,
): void {
  allowTemporaryIds<Fields>(child.setup, field, () => parent.log.baseTable.at(0)?.id);
  inject(DestroyRef).onDestroy(inject(RELATIONS).add(new Relation(child, field, parent, onRemove)));
}
