import { BTreeIndex, createCollection, createLiveQueryCollection, eq } from '@tanstack/db';
import { WINDOW } from '../readers.mjs';

/** It writes through the sync interface, which is faster than its optimistic mutations. */
export function create() {
  let source;
  const collection = createCollection({
    getKey: (row) => row.id,
    startSync: true,
    sync: {
      sync(parameters) {
        source = parameters;
        source.markReady();
      },
    },
  });
  const commit = (messages) => {
    source.begin();
    messages.forEach((message) => source.write(message));
    source.commit();
  };
  const load = (rows) => commit(rows.map((value) => ({ type: 'insert', value })));
  const change = (id, changes) => ({ type: 'update', value: { id, ...changes } });

  return {
    load,
    add: (row) => load([row]),
    update: (id, changes) => commit([change(id, changes)]),
    updateAll: (changes) => commit([...collection.keys()].map((id) => change(id, changes))),
    remove: (ids) => commit(ids.map((key) => ({ type: 'delete', key }))),
    all: () => [...collection.values()].sort((a, b) => a.position - b.position),
    watch(reader) {
      const field = reader === 'view' ? 'score' : 'position';
      collection.createIndex((row) => row[field], { indexType: BTreeIndex });
      const live = createLiveQueryCollection({
        startSync: true,
        query(query) {
          const all = query.from({ row: collection });
          const chosen = reader === 'view' ? all.where(({ row }) => eq(row.done, false)) : all;
          return chosen.orderBy(({ row }) => row[field]).limit(WINDOW);
        },
      });
      let latest = live.toArray;
      live.subscribeChanges(() => (latest = live.toArray));
      return () => latest;
    },
  };
}
