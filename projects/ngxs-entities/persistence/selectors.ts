import { EntityStateClass, StateSelector } from 'ngxs-entities';
import { FeatureStatus } from 'ngxs-entities/internals';

/** `saved` means that IndexedDB has committed every change made so far. */
export type PersistenceStatus = 'loading' | 'saved' | 'saving' | 'failed';

/** How a state stands with its storage. */
export interface PersistenceSelectors {
  /** It is `loading` until the stored data is in the state, and always on the server. */
  readonly status: StateSelector<PersistenceStatus>;
}

export const status = /* @__PURE__ */ new FeatureStatus<PersistenceStatus>('loading');

/**
 * Selectors for a "saved" mark.
 *
 * @example readonly status = select(persistenceSelectors(TodoState).status);
 */
export function persistenceSelectors(state: EntityStateClass): PersistenceSelectors {
  return { status: status.selector(state, () => (value) => value) };
}
