import { storeWithHandler } from '../ngxs-store.mjs';
import { latestOf, readers } from '../readers.mjs';
import { createEntityAdapter } from '@ngrx/entity';
import { createSelector } from '@ngxs/store';

export function create() {
  const adapter = createEntityAdapter();
  const { store, Rows, write } = storeWithHandler(adapter.getInitialState(), (context, action) =>
    context.setState(action.payload),
  );
  return {
    load: (rows) => write((state) => adapter.addMany(rows, state)),
    add: (row) => write((state) => adapter.addOne(row, state)),
    update: (id, changes) => write((state) => adapter.updateOne({ id, changes }, state)),
    updateAll: (changes) =>
      write((state) =>
        adapter.updateMany(
          state.ids.map((id) => ({ id, changes })),
          state,
        ),
      ),
    remove: (ids) => write((state) => adapter.removeMany(ids, state)),
    watch: (reader) => latestOf(store.select(createSelector([Rows], readers[reader]))),
  };
}
