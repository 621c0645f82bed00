import { duration, table, targetTable } from './format.mjs';

const OURS = 'ngxs-entities';
const WORK = {
  firstRead: 'First read',
  edit: "Edit an order's total",
  reassign: 'Give an order another customer',
  rename: 'Rename a customer',
};
const LIMITS = {
  firstRead: { peer: 0.2 },
  edit: { plain: 5, peer: 0.1 },
  reassign: { plain: 5, peer: 0.1 },
  rename: { plain: 20, peer: 0.2 },
};

const workIn = (contenders) => Object.keys(WORK).filter((work) => work in contenders[OURS]);

function queryTable(title, contenders) {
  const times = Object.values(contenders);
  return table(
    [title, ...Object.keys(contenders)],
    [
      ...workIn(contenders).map((work) => [WORK[work], ...times.map((one) => duration(one[work]))]),
      [
        'A plain `Update`',
        ...times.map(({ plainUpdate }) => (plainUpdate ? duration(plainUpdate) : '–')),
      ],
    ],
  );
}

function queryTargets(title, { [OURS]: ours, ...peers }) {
  return workIn({ [OURS]: ours }).flatMap((work) => {
    const { plain, peer } = LIMITS[work];
    const name = `${title}: ${WORK[work].toLowerCase()}`;
    const fastest = Math.min(...Object.values(peers).map((times) => times[work]));
    return [
      ...(plain
        ? [
            {
              name: `${name} / a plain \`Update\``,
              value: ours[work] / ours.plainUpdate,
              limit: plain,
            },
          ]
        : []),
      { name: `${name} / the fastest peer`, value: ours[work] / fastest, limit: peer },
    ];
  });
}

export function derivedSections({ join, totals, where, order }) {
  const options = [
    ...Object.entries(where).map(([name, times]) => ({
      ...times,
      name: `New \`where\`, sorted ${name} / \`filter\``,
      limit: 3,
    })),
    ...Object.entries(order).map(([name, times]) => ({
      ...times,
      name: `New order ${name} / \`sort\``,
      limit: 0.5,
    })),
  ];
  const parts = [
    queryTable("Orders by their customer's name", join),
    queryTable("Customers by their orders' sum", totals),
    table(
      ['`injectEntityView` / an array', 'The view', 'The array'],
      options.map(({ name, view, array }) => [name, duration(view), duration(array)]),
    ),
    targetTable([
      ...queryTargets('Join', join),
      ...queryTargets('Totals', totals),
      ...options.map(({ name, view, array, limit }) => ({ name, value: view / array, limit })),
    ]),
  ];
  return { derived: parts.join('\n\n') };
}
