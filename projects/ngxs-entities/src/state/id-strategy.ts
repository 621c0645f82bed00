/* eslint-disable @typescript-eslint/no-explicit-any, @typescript-eslint/no-namespace, @typescript-eslint/no-unused-vars
   -- These are the signatures of @ngxs-labs/entity-state, which users' generators extend. */
import {
  asEntityError,
  contentsOf,
  EntityId,
  EntityStateModel,
  highestId,
  InvalidIdOfError,
  isId,
  randomUuid,
  readId,
  UnableToGenerateIdError,
} from 'ngxs-entities/internals';

/** The ways in which a new entity gets its id. */
export namespace IdStrategy {
  /** Extend this for a strategy of your own. */
  export abstract class IdGenerator<T, Id extends EntityId = string> {
    constructor(protected readonly idKey: keyof T) {}

    /** The id for an entity that is being added. `state` holds the earlier ones of its payload. */
    abstract generateId(entity: Partial<T>, state: EntityStateModel<any, Id>): Id;

    /** Whether the id is in `state.ids`, in O(log n). */
    isIdInState(id: Id, state: EntityStateModel<any, Id>): boolean {
      const { table, awaited } = contentsOf(state);
      return table.has(id) || awaited.has(id);
    }

    /** The entity's own id, or a new one if it has none. */
    getPresentIdOrGenerate(entity: Partial<T>, state: EntityStateModel<any, Id>): Id {
      const id = this.getIdOf(entity);
      return id === undefined ? this.generateId(entity, state) : id;
    }

    /** The entity's own id. Throws an `InvalidIdOfError` if it has none. */
    mustGetIdOf(entity: any): Id {
      const id = this.getIdOf(entity);
      if (id === undefined) throw new InvalidIdOfError();
      return id;
    }

    /** The entity's own id, if it has one. */
    getIdOf(entity: any): Id | undefined {
      return readId<T>(entity, this.idKey) as Id | undefined;
    }
  }

  /** Gives the highest numeric id in the state plus one, from `'0'`. */
  export class IncrementingIdGenerator<T> extends IdGenerator<T> {
    generateId(entity: Partial<T>, state: EntityStateModel<any>): string {
      const { table, unlisted, awaited } = contentsOf(state);
      const highest = Math.max(
        highestId(table.tree),
        highestId(unlisted.tree),
        highestId(awaited.tree),
      );
      return `${highest + 1}`;
    }
  }

  /** Gives a random version 4 UUID. */
  export class UUIDGenerator<T> extends IdGenerator<T> {
    generateId(entity: Partial<T>, state: EntityStateModel<any>): string {
      return randomUuid();
    }
  }

  /** Takes the entity's own id, and refuses one that is missing or taken. */
  export class EntityIdGenerator<T, Id extends EntityId = string> extends IdGenerator<T, Id> {
    generateId(entity: Partial<T>, state: EntityStateModel<any, Id>): Id {
      const id = this.mustGetIdOf(entity);
      // An id that was listed ahead of its entity is there to be filled.
      if (isId(id) && this.isIdInState(id, state) && !contentsOf(state).awaited.has(id)) {
        throw asEntityError(
          new UnableToGenerateIdError(`The provided ID already exists: ${id}`),
          undefined,
          id,
        );
      }
      return id;
    }
  }
}
