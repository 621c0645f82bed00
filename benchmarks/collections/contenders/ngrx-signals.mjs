import { computed } from '@angular/core';
import { patchState, signalState } from '@ngrx/signals';
import {
  addEntities,
  removeEntities,
  updateAllEntities,
  updateEntity,
} from '@ngrx/signals/entities';
import { readers } from '../readers.mjs';

export function create() {
  const state = signalState({ ids: [], entityMap: {} });
  return {
    load: (rows) => patchState(state, addEntities(rows)),
    add: (row) => patchState(state, addEntities([row])),
    update: (id, changes) => patchState(state, updateEntity({ id, changes })),
    updateAll: (changes) => patchState(state, updateAllEntities(changes)),
    remove: (ids) => patchState(state, removeEntities(ids)),
    watch: (reader) =>
      computed(() => readers[reader]({ ids: state.ids(), entities: state.entityMap() })),
  };
}
