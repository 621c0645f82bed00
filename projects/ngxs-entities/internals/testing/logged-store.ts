import { ErrorHandler, makeEnvironmentProviders } from '@angular/core';
import { Batch, EntityId } from 'ngxs-entities';
import {
  EntityLink,
  LogEdit,
  provideEntityFeature,
  Stamp,
  withOrigin,
} from 'ngxs-entities/internals';
import { createStore, defineState, modelOf, run } from '../../testing/store';

/** A stamp of another tab. Small times are older than all that a test does by the clock. */
export const at = (time: number, more: object = {}) => ({ time, tab: 1, ...more });

/** A store with one `items` state that holds these entities and has a log, but no real feature. */
export function loggedStore(held: any[] = [], definition: any = {}) {
  const entities = Object.fromEntries(held.map((row) => [row.id, row]));
  const defaults = { entities, ids: held.map((row) => row.id), ...definition.defaults };
  const S = defineState<any>({ ...definition, defaults });
  if (definition.onUpdate) S.prototype.onUpdate = definition.onUpdate;
  const errors: any[] = [];
  const edits: LogEdit<any>[] = [];
  let link!: EntityLink<any>;
  const store = createStore(
    [S],
    {},
    provideEntityFeature(S, (given) => (link = given)),
    makeEnvironmentProviders([
      { provide: ErrorHandler, useValue: { handleError: (error: unknown) => errors.push(error) } },
    ]),
  );
  const log = link.state;
  link.onCommit((edit) => edits.push(edit));

  /** Commits what `work` does, and gives the edit. */
  const commit = (work: (edit: LogEdit<any>) => unknown, kind: any = 'server') => {
    link.commit({ kind }, (edit) => void work(edit));
    return edits.at(-1)!;
  };
  return {
    S,
    store,
    link,
    log,
    errors,
    edits,
    commit,
    apply: (operation: any, stamp = log.clock.next()) =>
      commit((edit) => edit.apply(operation, stamp)),
    /** Adds a pending operation, and gives the function that takes it away. */
    pend(id: EntityId, operation: any) {
      commit((edit) => edit.addPending(id, operation));
      return () => commit((edit) => edit.removePending(id, operation));
    },
    run: (action: object) => (run(store, action), edits.at(-1)!),
    /** Runs the action of an event, which has waited in a batch since `stamp` if that is given. */
    push(action: any, stamp?: Stamp) {
      withOrigin(action, { kind: 'topic', stamp });
      run(store, stamp ? withOrigin(new Batch(S, [action]), { kind: 'topic', stamp }) : action);
    },
    model: (): any => modelOf(store),
    rows: (): any[] => store.selectSnapshot(S.entities),
    ids: () => modelOf(store).ids,
    base: (): any[] => log.baseTable.map(({ entity }) => entity),
  };
}
