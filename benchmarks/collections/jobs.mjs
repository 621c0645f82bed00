// What is measured. A job is one process in each of its rounds.
const OURS = 'ngxs-entities';
const LARGE = 100_000;
const WRITES = ['update', 'add', 'remove'];
const READS = ['updateList', 'updateDictionary', 'updateView'];
const BULK = ['load', 'updateAll', 'removeHalf'];

/** What each other peer runs at 100,000 string ids. Work that is quadratic in a peer is left out. */
const PEERS = {
  'ngxs-labs': ['update', ...READS],
  'ngrx-signals': ['update', 'updateList', 'updateView', 'load', 'updateAll'],
  elf: ['update', 'updateList', 'updateView', 'load', 'updateAll'],
  'redux-toolkit': ['update', 'updateList', 'updateView', ...BULK],
  'tanstack-db': [...WRITES, 'updateView', ...BULK, 'loadView'],
};
const ALL = [OURS, 'ngrx-entity', ...Object.keys(PEERS)];

function job(contender, scenarios, rest) {
  return { contender, scenarios, size: LARGE, idKind: 'string', rounds: 5, ...rest };
}

/** The two sides of a ratio are neighbours here, so that they run close in time. */
export const JOBS = [
  job('floor', ['slice', 'dispatch']),
  job(OURS, [...WRITES, 'move', 'patchState', ...READS]),
  job(OURS, ['update'], { freeze: true }),
  job(OURS, [...WRITES, 'move'], { size: 1_000_000, rounds: 3 }),
  job('ngrx-entity', [...WRITES, ...READS], { rounds: 2 }),
  job('ngrx-entity', ['update'], { freeze: true, rounds: 2 }),
  job('ngrx-entity', BULK),
  job(OURS, [...BULK, 'loadView']),
  ...Object.entries(PEERS).map(([peer, scenarios]) =>
    job(peer, scenarios, { rounds: peer === 'tanstack-db' ? 3 : 2 }),
  ),

  ...[OURS, 'ngrx-entity'].map((name) => job(name, [...BULK, 'update'], { idKind: 'integer' })),
  ...['ngrx-signals', 'elf'].map((peer) =>
    job(peer, ['load', 'updateAll', 'update'], { idKind: 'integer', rounds: 2 }),
  ),

  ...[OURS, 'ngrx-entity'].map((name) => job(name, ['update'], { size: 100, idKind: 'integer' })),
  ...ALL.map((name) => job(name, ['update', 'load'], { size: 100, rounds: 3 })),
  ...ALL.map((name) => job(name, ['update'], { size: 3_000, rounds: 1 })),

  // Memory needs a heap that no other scenario has used, and does not vary.
  ...ALL.map((name) => job(name, ['memory'], { rounds: 1 })),
  ...[OURS, 'ngrx-entity'].map((name) => job(name, ['memory'], { idKind: 'integer', rounds: 1 })),
];
