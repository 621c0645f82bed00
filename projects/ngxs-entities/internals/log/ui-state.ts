import { Model } from '../model/entity-state-model';
import { sameId } from '../model/id-key';
import { EntityId } from '../table/table';

/** The active id, selection and page from before a row was hidden by a pending delete. */
export interface UiState {
  readonly active: boolean;
  /** The ids that were selected after the row, if it was selected. */
  readonly selectedBefore?: readonly EntityId[];
  readonly pageIndex: readonly [before: number, after: number];
}

export function uiStateOf(id: EntityId, before: Model<unknown>, after: Model<unknown>): UiState {
  const selection = before.entitySelection ?? [];
  const at = selection.findIndex((selected) => `${selected}` === `${id}`);
  return {
    active: sameId(before.active, id),
    selectedBefore: at < 0 ? undefined : selection.slice(at + 1),
    pageIndex: [before.pageIndex, after.pageIndex],
  };
}

/** The fields that give a returning row its UI state, but for those that the user has since set. */
export function restoredUiState<T>(
  id: EntityId,
  uiState: UiState,
  model: Model<T>,
): Partial<Model<T>> {
  const fields: Partial<Model<T>> = {};
  if (uiState.active) fields.active = model.active ?? id;
  if (model.pageIndex === uiState.pageIndex[1]) fields.pageIndex = uiState.pageIndex[0];
  if (uiState.selectedBefore) {
    const later = new Set(uiState.selectedBefore);
    const selection = (model.entitySelection ?? []).filter((other) => `${other}` !== `${id}`);
    const at = selection.findIndex((other) => later.has(other));
    selection.splice(at < 0 ? selection.length : at, 0, id);
    fields.entitySelection = selection;
  }
  return fields;
}
