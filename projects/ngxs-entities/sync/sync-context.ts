import { EnvironmentInjector } from '@angular/core';
import { EntityId } from 'ngxs-entities';
import { EntityLink, Origin, PendingOperation, RowVersion, Stamp } from 'ngxs-entities/internals';
import { Subscription } from 'rxjs';
import { Failures } from './failures';
import type { Offline } from './offline/offline';
import { SyncParams } from './transport/backend';
import { Outcome } from './transport/outcome';
import { Requests } from './transport/requests';

export const SERVER: Origin = { kind: 'server' };

/** One `Create`, `Save` or `Destroy` that the server has not answered. */
export interface Write<T> {
  readonly operation: 'create' | 'save' | 'destroy';
  /** It follows the row from a temporary id to the server's. */
  id: EntityId;
  body?: Partial<T>;
  /** In place of `body`: what an older app had queued, if no migration can give it today's shape. */
  readonly unmigrated?: Partial<T>;
  readonly params?: SyncParams;
  /** The row when the write was dispatched, for URL parameters if it is gone when its turn comes. */
  readonly entity?: Partial<T>;
  /** Whether the version that its changes name is to be sent as it is. */
  readonly keepsVersion?: boolean;
  /** When it was made, if it is stored. That orders it among the writes of other tabs. */
  stamp?: Stamp;
  readonly outcome: Outcome;
  /** What the log shows for it. After a `Reset` there is nothing, and its answer changes nothing. */
  pending?: PendingOperation<T>;
  flight?: Flight<T>;
}

/** A write's request, and what has been heard of its row since it left. */
export interface Flight<T> {
  /** When it left. For a repeat that is when the first attempt did, which the server may have made. */
  readonly sent: Stamp;
  /** Keeps the log from forgetting what the reply must be weighed against. */
  readonly hold: Stamp;
  /** Whether to read the row again after the reply, as when that may be the replay of an old one. */
  isDoubtful?: boolean;
  readonly subscription: Subscription;
  readonly before: T | undefined;
  /** The write's body, with the version that it was sent with. */
  readonly body: Partial<T> | undefined;
  /** The latest versions that pushes, reads and other tabs have given the row. */
  readonly heard: RowVersion<T>[];
  /** Whether any of those came by a push. */
  wasPushed?: boolean;
}

/** What the selectors read. Each change to it is followed by the write of a new model object. */
export interface Progress<T> {
  /** The writes to each entity, oldest first. Only the first is ever under way. */
  readonly queues: Map<string, Write<T>[]>;
  /** How many writes are in them. */
  count: number;
  readonly failures: Failures<T>;
  /** The write that each action has queued. */
  readonly queued: WeakMap<object, { readonly id: EntityId }>;
  resolve(id: EntityId): EntityId;
  page?: { readonly ids: readonly EntityId[]; readonly total: number | undefined };
}

/** The parts that the reads and the writes of one state share. */
export interface SyncContext<T> {
  readonly link: EntityLink<T>;
  readonly requests: Requests<T>;
  readonly progress: Progress<T>;
  readonly injector: EnvironmentInjector;
  /** How many pages a list that is not paged may take. Without `allPages` it is missing. */
  readonly maxPages: number | undefined;
  /** The list cache, from when the first list is made. */
  lists?: { invalidate(wakes: boolean): void; keys(): string[]; restore(key: string): void };
  /** Stores the writes, and decides when each is sent. Only a state with `offline` has it. */
  offline?: Offline<T>;
  /** The keys of the rows of the open lists, which `maxSize` drops last. */
  readonly visibleKeys: () => string[];
}
