/* eslint-disable @typescript-eslint/no-explicit-any -- These are the signatures of @ngxs-labs/entity-state. */
import type { StateOperator } from '@ngxs/store';
import {
  asWritten,
  Dictionary,
  EntityId,
  EntitySelector,
  EntityStateModel,
  InvalidIdError,
  ModelEdit,
  NoSuchEntityError,
  OnUpdate,
  patchEntityState,
  plainRules,
  putRows,
  removeAllRows,
  removeRows,
  sameId,
  updateActiveRow,
  UpdateFailedError,
  Updater,
  updateSelected,
} from 'ngxs-entities/internals';

/** Gives the id for an entity that is being added. */
export type IdProvider<T> = (entity: Partial<T>, state: EntityStateModel<T>) => string;

/** Which entities to update, and how. */
export interface EntityUpdate<T, Id extends EntityId = string> {
  selector?: EntitySelector<T, Id>;
  data: Updater<T>;
}

/** Adds entities under the ids that `idProvider` gives, replacing those that have them. */
export function addOrReplace<T>(
  entities: T | T[],
  idKey: string,
  idProvider: IdProvider<T>,
): StateOperator<EntityStateModel<T>> {
  return (model) =>
    putRows<T, EntityStateModel<T>>(
      new ModelEdit(asWritten(model)),
      { entities, idFor: idProvider, ifTaken: 'replace' },
      plainRules(idKey),
    );
}

/** Updates the entities that the payload selects. */
export function update<T>(
  payload: EntityUpdate<T>,
  idKey: string,
  onUpdate: OnUpdate<T>,
): StateOperator<EntityStateModel<T>> {
  return (model) =>
    updateSelected<T, EntityStateModel<T>>(
      asWritten(model),
      payload.selector,
      payload.data,
      plainRules(idKey, onUpdate),
    );
}

/** Updates the active entity. Throws a `NoActiveEntityError` if there is none. */
export function updateActive<T>(
  payload: Updater<T>,
  idKey: string,
  onUpdate: OnUpdate<T>,
): (state: EntityStateModel<T>) => EntityStateModel<T> & { error: Error; active: string } {
  return (model) => updateActiveRow(asWritten(model), payload, plainRules(idKey, onUpdate)) as any;
}

/** A copy of a dictionary with one entity updated. */
export function updateDictionary<T>(
  entities: Dictionary<T>,
  entity: Partial<T>,
  id: string,
  onUpdate: OnUpdate<T>,
): Dictionary<T> {
  if (id === undefined) throw new UpdateFailedError(new InvalidIdError(id));
  if (!Object.hasOwn(entities, id))
    throw Object.assign(new UpdateFailedError(new NoSuchEntityError(id)), { id });
  return { ...entities, [id]: onUpdate(entities[id], entity) };
}

/** Removes every entity, and clears the active id and the selection. */
export function removeAllEntities<T>(): StateOperator<EntityStateModel<T>> {
  return (model) => removeAllRows(asWritten(model));
}

/** Removes the entities with these ids. */
export function removeEntities<T>(ids: string[]): StateOperator<EntityStateModel<T>> {
  return (model) => removeRows(asWritten(model), ids);
}

/** Clears the active id if it is one of these. */
export function clearActiveIfRemoved<T>(
  idsForRemoval: string[],
): StateOperator<EntityStateModel<T>> {
  return (model) =>
    idsForRemoval.some((id) => sameId(model.active, id))
      ? patchEntityState<EntityStateModel<T>>({ active: undefined })(model)
      : model;
}

/** Removes these values from an array. */
export function removeEntitiesFromArray<T>(forRemoval: T[]): StateOperator<T[]> {
  const unwanted = new Set(forRemoval);
  return (items) => items.filter((item) => !unwanted.has(item));
}

/** Removes these keys from a dictionary. */
export function removeEntitiesFromDictionary<T>(
  keysForRemoval: string[],
): StateOperator<Dictionary<T>> {
  const unwanted = new Set(keysForRemoval.map(String));
  return (entities) =>
    Object.fromEntries(Object.entries(entities).filter(([key]) => !unwanted.has(key)));
}

/** Sets `lastUpdated` to now. */
export function updateTimestamp(): StateOperator<EntityStateModel<any>> {
  return (model) => patchEntityState<EntityStateModel<any>>({ lastUpdated: Date.now() })(model);
}

/** Sets `lastUpdated` to now, then applies an operator. */
export function alsoUpdateTimestamp(
  operator: StateOperator<EntityStateModel<any>>,
): StateOperator<EntityStateModel<any>> {
  return (model) => operator(updateTimestamp()(model));
}
