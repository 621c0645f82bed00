import { EntityId } from 'ngxs-entities';
import { Fields, isTemporaryId, StateLog } from 'ngxs-entities/internals';
import { concat, defer, Observable, of } from 'rxjs';
import { parentFailed } from '../sync-error';
import { Call } from './backend';

/** Ends when the create of a temporary id has been answered, and fails if it made no row. */
function created<T>(log: StateLog<T>, id: EntityId, call: Call): Observable<never> {
  const parents = [...log.references.values()];
  return new Observable((subscriber) => {
    const settle = (): void => {
      if (parents.some((parent) => parent.resolve(id) !== id)) return subscriber.complete();
      subscriber.error(parentFailed(log.setup.state, call.id));
    };
    const waiting = parents.map((parent) => parent.temporaryIds.get(`${id}`)).find(Boolean);
    if (!waiting) return settle();
    waiting.add(settle);
    return () => waiting.delete(settle);
  });
}

/** The call with the server's ids in place of the temporary ones of related states, once it has them. */
export function withRealIds<T>(log: StateLog<T>, call: Call): Observable<Call> {
  const temporary: EntityId[] = [];
  const real = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(real);
    if (!isTemporaryId(value)) return value;
    temporary.push(value);
    return [...log.references.values()].reduce((id, parent) => parent.resolve(id), value);
  };
  const resolved = <V>(holder: V, names: Iterable<string> = Object.keys(holder ?? {})): V => {
    const given = [...names].filter((name) => name in (holder ?? {}));
    const values = given.map((name) => [name, real((holder as Fields)[name])]);
    return holder && { ...holder, ...Object.fromEntries(values) };
  };
  const resolve = (): Call => ({
    ...call,
    body: resolved(call.body, log.references.keys()),
    params: resolved(call.params),
    query: resolved(call.query),
    entity: resolved(call.entity, log.references.keys()),
  });

  if (log.references.size) resolve();
  if (!temporary.length) return of(call);
  const waits = [...new Set(temporary)].map((id) => created(log, id, call));
  return concat(
    ...waits,
    defer(() => of(resolve())),
  );
}
