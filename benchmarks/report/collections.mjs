import { chart } from './chart.mjs';
import { count, duration, table, targetTable } from './format.mjs';

const OURS = 'ngxs-entities';
const CONTENDERS = {
  [OURS]: OURS,
  'ngxs-labs': '@ngxs-labs/entity-state',
  'ngrx-entity': '@ngrx/entity',
  'ngrx-signals': '@ngrx/signals',
  elf: 'Elf',
  'redux-toolkit': 'Redux Toolkit',
  'tanstack-db': 'TanStack DB',
};
const WORK = {
  update: 'Update one',
  add: 'Add one',
  remove: 'Remove one',
  move: 'Move one',
  updateList: 'Update one, whole list read',
  updateDictionary: 'Update one, dictionary read',
  updateView: 'Update one, view read',
  load: 'Load all',
  updateAll: 'Update all',
  removeHalf: 'Remove half',
  loadView: 'Load all, then view read',
};
const SINGLE = ['update', 'add', 'remove', 'move'];
const BULK = ['load', 'updateAll', 'removeHalf'];
const LARGE = 100_000;
const SIZES = [100, 1000, 10_000, LARGE, 1_000_000];

export function collectionFigures({ machine, results }) {
  const find = (contender, scenario, { size = LARGE, idKind = 'string', freeze } = {}) =>
    results.find(
      (row) =>
        row.contender === contender &&
        row.scenario === scenario &&
        row.size === size &&
        row.idKind === idKind &&
        row.freeze === freeze,
    );
  const cell = (row) =>
    row?.median ? duration(row.median) + (row.p99 ? ` (${duration(row.p99)})` : '') : '–';
  /** One row across all contenders, with the fastest in bold. */
  const race = (label, scenario, where) => {
    const rows = Object.keys(CONTENDERS).map((contender) => find(contender, scenario, where));
    const best = Math.min(...rows.map((row) => row?.median ?? Infinity));
    return [label, ...rows.map((row) => (row?.median === best ? `**${cell(row)}**` : cell(row)))];
  };
  const head = (first) => [first, ...Object.values(CONTENDERS)];
  const everything = (where) =>
    table(
      head('Work'),
      Object.entries(WORK).map(([scenario, label]) => race(label, scenario, where)),
    );

  const floor = find('floor', 'dispatch', { size: 0 });
  const ours = (scenario, where) => find(OURS, scenario, where).median;
  const against = (peer, scenario, limit, where) => ({
    name: `${WORK[scenario]}${where ? ` at ${where.size} ${where.idKind} ids` : ''} / ${CONTENDERS[peer]}`,
    value: ours(scenario, where) / find(peer, scenario, where).median,
    limit,
  });
  const memory = find(OURS, 'memory');
  const targets = [
    ...SINGLE.map((scenario) => ({
      name: `${WORK[scenario]} / the floor`,
      value: ours(scenario) / floor.median,
      limit: scenario === 'update' ? 2 : 3,
    })),
    ...SINGLE.map((scenario) => ({
      name: `${WORK[scenario]} at 1,000,000 / at 100,000`,
      value: ours(scenario, { size: 1_000_000 }) / ours(scenario),
      limit: 1.5,
    })),
    ...['string', 'integer'].map((idKind) =>
      against('ngrx-entity', 'update', 1.25, { size: 100, idKind }),
    ),
    against('ngrx-entity', 'updateList', 1 / 30),
    against('ngxs-labs', 'updateDictionary', 1),
    ...BULK.map((scenario) => against('ngrx-entity', scenario, 1)),
    against('tanstack-db', 'updateView', 0.75),
    against('tanstack-db', 'loadView', 0.25),
    { name: 'Bytes a row, beyond the entities', value: memory.bytesPerRow, limit: 200 },
    { name: 'kB for 100 kept versions', value: memory.bytesFor100Versions / 1000, limit: 1000 },
  ];

  return {
    chart: chart(
      'Updating one row, with a page of 50 subscribed',
      Object.entries(CONTENDERS).map(([contender, name]) => ({
        name,
        points: SIZES.flatMap((size) => find(contender, 'update', { size }) ?? []),
      })),
    ),
    sections: {
      headline: table(
        [
          '100,000 rows, string ids',
          ...[OURS, 'ngxs-labs', 'ngrx-entity', 'tanstack-db'].map((name) => CONTENDERS[name]),
        ],
        ['update', 'updateView', 'load'].map((scenario) => [
          WORK[scenario],
          ...[OURS, 'ngxs-labs', 'ngrx-entity', 'tanstack-db'].map((contender) => {
            const row = find(contender, scenario);
            return row ? duration(row.median) : 'not run: quadratic';
          }),
        ]),
      ),
      machine: `${machine.cpu}, ${machine.cores} cores, Node ${machine.node}. The floor is ${cell(floor)}.`,
      targets: targetTable(targets),
      strings: everything(),
      integers: everything({ idKind: 'integer' }),
      small: everything({ size: 100 }),
      growth: table(
        ['Work', ...SIZES.map(count)],
        [...SINGLE, 'updateView', ...BULK].map((scenario) => [
          WORK[scenario],
          ...SIZES.map((size) => cell(find(OURS, scenario, { size }))),
        ]),
      ),
      memory: table(
        head('Bytes a row'),
        ['string', 'integer'].map((idKind) => [
          `${idKind} ids`,
          ...Object.keys(CONTENDERS).map(
            (contender) => find(contender, 'memory', { idKind }).bytesPerRow,
          ),
        ]),
      ),
      freeze: table(
        ['Rows', OURS, CONTENDERS['ngrx-entity']],
        [100, 10_000, LARGE].map((size) => [
          count(size),
          ...[OURS, 'ngrx-entity'].map((contender) =>
            cell(find(contender, 'update', { size, freeze: true })),
          ),
        ]),
      ),
    },
  };
}
