import { chart } from './chart.mjs';
import { count, duration, figure, table } from './format.mjs';
import { medianOf, ratiosOf, spreadOf } from './spread.mjs';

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
  patchState: '`patchState` of a field',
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

function finderOf(results) {
  return (contender, scenario, { size = LARGE, idKind = 'string', freeze } = {}) =>
    results.find(
      (row) =>
        row.contender === contender &&
        row.scenario === scenario &&
        row.size === size &&
        row.idKind === idKind &&
        row.freeze === freeze,
    );
}

const timeOf = (row) => (row ? medianOf(row.medians) : Infinity);
const cell = (row) => (row ? duration(timeOf(row)) : '–');

/** Each target is the ratio of two cells, taken in each round, which must not pass a limit. */
function targetsOf(find) {
  const ours = (scenario, where) => find(OURS, scenario, where);
  const against = (peer, scenario, limit, where, detail = '') => ({
    name: `${WORK[scenario]}${detail} / ${CONTENDERS[peer]}`,
    above: ours(scenario, where),
    below: find(peer, scenario, where),
    limit,
  });
  return [
    ...SINGLE.map((scenario) => ({
      name: `${WORK[scenario]} / the floor`,
      above: ours(scenario),
      below: find('floor', 'dispatch'),
      limit: scenario === 'update' ? 2 : 3,
    })),
    ...SINGLE.map((scenario) => ({
      name: `${WORK[scenario]} at 1,000,000 rows / at 100,000`,
      above: ours(scenario, { size: 1_000_000 }),
      below: ours(scenario),
      limit: 1.5,
    })),
    {
      name: `${WORK.patchState} / an update`,
      above: ours('patchState'),
      below: ours('update'),
      limit: 2,
    },
    {
      name: 'Update one under `developmentMode` / in production',
      above: ours('update', { freeze: true }),
      below: ours('update'),
      limit: 3,
    },
    {
      name: `${WORK.updateList} / \`Array.slice\``,
      above: ours('updateList'),
      below: find('floor', 'slice'),
      limit: 1.5,
    },
    against('ngxs-labs', 'updateDictionary', 1),
    ...['string', 'integer'].map((idKind) =>
      against('ngrx-entity', 'update', 1.25, { size: 100, idKind }, `, 100 ${idKind} ids`),
    ),
    ...BULK.map((scenario) => against('ngrx-entity', scenario, 0.75)),
    ...BULK.map((scenario) =>
      against('ngrx-entity', scenario, 1.5, { idKind: 'integer' }, ', integer ids'),
    ),
    against('tanstack-db', 'updateView', 0.75),
    against('tanstack-db', 'loadView', 0.25),
  ];
}

function ratioTable(targets) {
  return table(
    ['Ratio', 'Median (lowest to highest)', 'Target', 'Met'],
    targets.map(({ name, above, below, limit }) => {
      const ratios = ratiosOf(above.medians, below.medians);
      return [name, spreadOf(ratios, figure), limit, medianOf(ratios) <= limit ? 'yes' : '**no**'];
    }),
  );
}

/** The contenders and the work that were measured under some conditions, the fastest in bold. */
function raceTable(find, where) {
  const scenarios = Object.keys(WORK).filter((scenario) => find(OURS, scenario, where));
  const contenders = Object.keys(CONTENDERS).filter((name) => find(name, 'update', where));
  return table(
    ['Work', ...contenders.map((name) => CONTENDERS[name])],
    scenarios.map((scenario) => {
      const rows = contenders.map((name) => find(name, scenario, where));
      const best = Math.min(...rows.map(timeOf));
      const cells = rows.map((row) => (timeOf(row) === best ? `**${cell(row)}**` : cell(row)));
      return [WORK[scenario], ...cells];
    }),
  );
}

export function collectionFigures({ machine, results }) {
  const find = finderOf(results);
  const sizes = [...new Set(results.map((row) => row.size))].sort((a, b) => a - b);
  const headliners = [OURS, 'ngxs-labs', 'ngrx-entity', 'tanstack-db'];
  const keptKilobytes = find(OURS, 'memory').bytesFor100Versions / 1000;

  return {
    ownTime: (scenario) => timeOf(find(OURS, scenario)),
    chart: chart(
      'Updating one row, with a page of 50 subscribed',
      Object.entries(CONTENDERS).map(([contender, name]) => ({
        name,
        points: sizes
          .flatMap((size) => find(contender, 'update', { size }) ?? [])
          .map((row) => ({ size: row.size, median: timeOf(row) })),
      })),
    ),
    sections: {
      headline: table(
        [`${count(LARGE)} rows, string ids`, ...headliners.map((name) => CONTENDERS[name])],
        ['update', 'updateView', 'load'].map((scenario) => [
          WORK[scenario],
          ...headliners
            .map((name) => find(name, scenario))
            .map((row) => (row ? cell(row) : 'not run: quadratic')),
        ]),
      ),
      machine:
        `The machine is a virtual ${machine.cpu} with ${machine.cores} cores and Node ${machine.node}. ` +
        `On it the floor is ${cell(find('floor', 'dispatch'))}, and \`Array.slice\` of ` +
        `${count(LARGE)} items takes ${cell(find('floor', 'slice'))}.`,
      targets: ratioTable(targetsOf(find)),
      strings: raceTable(find),
      integers: raceTable(find, { idKind: 'integer' }),
      small: raceTable(find, { size: 100 }),
      freeze: raceTable(find, { freeze: true }),
      memory:
        table(
          ['Bytes a row', ...Object.values(CONTENDERS)],
          ['string', 'integer'].map((idKind) => [
            `${idKind} ids`,
            ...Object.keys(CONTENDERS).map(
              (name) => find(name, 'memory', { idKind })?.bytesPerRow ?? '–',
            ),
          ]),
        ) + `\n\nKeeping 100 versions, one update apart, takes ${figure(keptKilobytes)} kB more.`,
    },
  };
}
