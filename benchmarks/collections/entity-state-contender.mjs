import { createSelector } from '@ngxs/store';
import { storeFor } from './ngxs-store.mjs';
import { latestOf, readers } from './readers.mjs';

/** The code that is the same for ngxs-entities and for the package that it replaces. */
export function entityStateContender(library, viewOf) {
  class Rows extends library.EntityState {
    constructor() {
      super(Rows, 'id', library.IdStrategy.EntityIdGenerator);
    }
  }
  const store = storeFor(Rows, library.defaultEntityState({ pageSize: 50 }));
  const selectors = {
    page: Rows.paginatedEntities,
    list: Rows.entities,
    dictionary: createSelector([Rows], readers.dictionary),
    view: viewOf?.(Rows) ?? createSelector([Rows], readers.view),
  };
  const send = (Action, ...parameters) => store.dispatch(new Action(Rows, ...parameters));
  return {
    store,
    send,
    load: (rows) => send(library.Add, rows),
    add: (row) => send(library.Add, row),
    update: (id, changes) => send(library.Update, id, changes),
    updateAll: (changes) => send(library.UpdateAll, changes),
    remove: (ids) => send(library.Remove, ids),
    watch: (reader) => latestOf(store.select(selectors[reader])),
  };
}
