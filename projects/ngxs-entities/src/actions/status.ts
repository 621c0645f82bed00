import { EntityAction, EntityActionType, EntityStateClass, Payload } from 'ngxs-entities/internals';

/** What the `setLoading` handler receives. */
export type EntitySetLoadingAction = Payload<boolean>;

/** What the `setError` handler receives. */
export type EntitySetErrorAction = Payload<Error>;

/** Sets the state's `loading` flag. */
export class SetLoading extends EntityAction<boolean> {
  constructor(target: EntityStateClass, loading: boolean) {
    super(target, EntityActionType.SetLoading, loading);
  }
}

/** Sets the state's `error`; `undefined` clears it. */
export class SetError extends EntityAction<Error | undefined> {
  constructor(target: EntityStateClass, error: Error | undefined) {
    super(target, EntityActionType.SetError, error);
  }
}
