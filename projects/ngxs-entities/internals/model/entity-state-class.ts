import type { Type } from '@angular/core';
import { EntityId } from '../table/table';

/** Keys a member that exists only in types, from which they are inferred. */
export declare const TYPES: unique symbol;

export interface EntityTypes<T, Id, Generated> {
  readonly [TYPES]: { entity: T; id: Id; generated: Generated };
}

/** A class that extends `EntityState`. */
export type EntityStateClass<
  T = unknown,
  Id extends EntityId = EntityId,
  Generated extends PropertyKey = PropertyKey,
> = Type<EntityTypes<T, Id, Generated>>;

/** An entity that may leave out the field that the state generates. */
export type NewEntity<T, Generated extends PropertyKey> = [Generated] extends [never]
  ? T
  : T extends unknown
    ? Omit<T, Generated> & Partial<Pick<T, Generated & keyof T>>
    : never;
