// How history asks sync for a server write, without either knowing the other.
import { Observable } from 'rxjs';
import { EntityId } from '../table/table';
import type { Commit } from './commit';

export interface ServerRequest<T> {
  readonly operation: 'create' | 'save' | 'destroy';
  /** For a create: the id to show its row under, if it is not to have one of its own. */
  readonly id: EntityId;
  readonly body?: Partial<T>;
  readonly params?: Readonly<Record<string, string | number | boolean | null | undefined>>;
}

export interface ServerWrite<T> extends ServerRequest<T> {
  /** The row as it was shown when the write was made. */
  readonly entity?: Partial<T>;
  /** It gives a value if the server confirms the write, and an error if it refuses. */
  readonly outcome: { readonly result$: Observable<void> };
}

export interface ServerPort<T> {
  /** Checks a write, and throws if it is bad. Returns the function that queues it. */
  prepare(request: ServerRequest<T>): (commit: Commit) => ServerWrite<T>;
  /** The id under which a destroyed row is to be made again: its own, or a temporary one. */
  idForReturn(id: EntityId, entity: T): EntityId;
}
