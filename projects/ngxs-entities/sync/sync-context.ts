import { EntityId, EntityStateError } from 'ngxs-entities';
import { EntityLink, Origin } from 'ngxs-entities/internals';
import { Journals } from './pending/journal';
import { Overlay } from './pending/overlay';
import { TwoTables } from './pending/two-tables';
import { Requests } from './transport/requests';

export const SERVER: Origin = { kind: 'server' };

/** What the selectors read. Each change to it is followed by the write of a new model object. */
export interface Progress<T> {
  readonly tables: TwoTables<T>;
  readonly failures: Map<string, EntityStateError>;
  /** The id of the row of each `Create`. */
  readonly created: WeakMap<object, { readonly id: EntityId }>;
  page?: { readonly ids: readonly EntityId[]; readonly total: number | undefined };
}

/** The parts that the reads and the writes of one state share. */
export interface SyncContext<T> {
  readonly link: EntityLink<T>;
  readonly tables: TwoTables<T>;
  readonly overlay: Overlay<T>;
  readonly journals: Journals;
  readonly requests: Requests<T>;
  readonly progress: Progress<T>;
}
