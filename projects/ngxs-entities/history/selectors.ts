import { EntityStateClass, StateSelector } from 'ngxs-entities';
import { FeatureStatus } from 'ngxs-entities/internals';

/** What a state's history can do now. */
export interface HistorySelectors {
  /** Whether there is a step to undo. */
  readonly canUndo: StateSelector<boolean>;
  /** Whether there is a step to redo. */
  readonly canRedo: StateSelector<boolean>;
}

export const canUndo = /* @__PURE__ */ new FeatureStatus(false);
export const canRedo = /* @__PURE__ */ new FeatureStatus(false);

/**
 * Selectors for undo and redo buttons.
 *
 * @example readonly canUndo = select(historySelectors(TodoState).canUndo);
 */
export function historySelectors(state: EntityStateClass): HistorySelectors {
  return {
    canUndo: canUndo.selector(state, () => (value) => value),
    canRedo: canRedo.selector(state, () => (value) => value),
  };
}
