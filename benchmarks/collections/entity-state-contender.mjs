import { Action, createSelector } from '@ngxs/store';
import { storeFor } from './ngxs-store.mjs';
import { latestOf, readers } from './readers.mjs';

/** The code that is the same for ngxs-entities and for the package that it replaces. */
export function entityStateContender(library, viewOf) {
  class Rows extends library.EntityState {
    constructor() {
      super(Rows, 'id', library.IdStrategy.EntityIdGenerator);
    }

    setFilter(context, { filter }) {
      context.patchState({ filter });
    }
  }
  Action({ type: 'setFilter' })(Rows.prototype, 'setFilter');
  const store = storeFor(Rows, library.defaultEntityState({ pageSize: 50 }));
  const selectors = {
    page: Rows.paginatedEntities,
    list: Rows.entities,
    dictionary: createSelector([Rows], readers.dictionary),
    view: viewOf?.(Rows) ?? createSelector([Rows], readers.view),
  };
  const send = (Write, ...parameters) => store.dispatch(new Write(Rows, ...parameters));
  return {
    store,
    send,
    load: (rows) => send(library.Add, rows),
    add: (row) => send(library.Add, row),
    update: (id, changes) => send(library.Update, id, changes),
    updateAll: (changes) => send(library.UpdateAll, changes),
    remove: (ids) => send(library.Remove, ids),
    setFilter: (filter) => store.dispatch({ type: 'setFilter', filter }),
    watch: (reader) => latestOf(store.select(selectors[reader])),
  };
}
