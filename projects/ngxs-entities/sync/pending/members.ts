import { Batch } from 'ngxs-entities';

/** The actions of a `Batch`, at every depth, or else the action itself. */
export function membersOf(action: unknown): unknown[] {
  return action instanceof Batch ? [action.payload].flat().flatMap(membersOf) : [action];
}
