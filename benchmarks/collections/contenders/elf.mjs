import { createStore, enableElfProdMode, select } from '@ngneat/elf';
import {
  addEntities,
  deleteEntities,
  updateAllEntities,
  updateEntities,
  withEntities,
} from '@ngneat/elf-entities';
import { latestOf, readers } from '../readers.mjs';

enableElfProdMode();

export function create() {
  const store = createStore({ name: 'rows' }, withEntities());
  return {
    load: (rows) => store.update(addEntities(rows)),
    add: (row) => store.update(addEntities(row)),
    update: (id, changes) => store.update(updateEntities(id, changes)),
    updateAll: (changes) => store.update(updateAllEntities(changes)),
    remove: (ids) => store.update(deleteEntities(ids)),
    watch: (reader) => latestOf(store.pipe(select(readers[reader]))),
  };
}
