import { entityStateContender } from '../entity-state-contender.mjs';
import * as library from '@ngxs-labs/entity-state';

export function create() {
  const contender = entityStateContender(library);
  const { store } = contender;
  return {
    ...contender,
    // Its `Add` is quadratic, so the rows for the single writes are put in directly.
    seed(rows) {
      const entities = Object.fromEntries(rows.map((row) => [row.id, row]));
      store.reset({ rows: { ...store.snapshot().rows, entities, ids: rows.map((row) => row.id) } });
    },
  };
}
