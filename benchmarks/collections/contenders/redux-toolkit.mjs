import { configureStore, createEntityAdapter, createSlice } from '@reduxjs/toolkit';
import { readers } from '../readers.mjs';

export function create() {
  const adapter = createEntityAdapter();
  const { addMany, addOne, updateOne, updateMany, removeMany } = adapter;
  const { reducer, actions } = createSlice({
    name: 'rows',
    initialState: adapter.getInitialState(),
    reducers: { addMany, addOne, updateOne, updateMany, removeMany },
  });
  const store = configureStore({ reducer, devTools: false });
  return {
    load: (rows) => store.dispatch(actions.addMany(rows)),
    add: (row) => store.dispatch(actions.addOne(row)),
    update: (id, changes) => store.dispatch(actions.updateOne({ id, changes })),
    updateAll: (changes) =>
      store.dispatch(actions.updateMany(store.getState().ids.map((id) => ({ id, changes })))),
    remove: (ids) => store.dispatch(actions.removeMany(ids)),
    watch(reader) {
      let latest = readers[reader](store.getState());
      store.subscribe(() => (latest = readers[reader](store.getState())));
      return () => latest;
    },
  };
}
