import { count, duration, figure, table, targetTable } from './format.mjs';

const micro = (value) => duration(value / 1000);

/** A table of `{ row: { column: value } }`. */
function grid(corner, rows, show, label = (column) => column) {
  const columns = Object.keys(Object.values(rows)[0]);
  return table(
    [corner, ...columns.map(label)],
    Object.entries(rows).map(([name, cells]) => [
      name,
      ...columns.map((column) => show(cells[column])),
    ]),
  );
}

export function featureSections({ topics, sync, lists, persistence, offline, frames }) {
  const sections = {
    topics: [
      grid('One event', topics.nanoseconds, (value) => micro(value / 1000)),
      targetTable(topics.targets),
    ],
    sync: [
      grid('Write and settlement', sync.microseconds, micro, (size) => `${count(+size)} rows`),
      table(
        ['Pending at once, then answered', '1,000', '10,000', 'Held by 10,000'],
        Object.entries(sync.backlog).map(([name, { smallMs, largeMs, largeMegabytes }]) => [
          name,
          duration(smallMs),
          duration(largeMs),
          `${figure(largeMegabytes)} MB`,
        ]),
      ),
      targetTable(sync.targets),
    ],
    lists: [
      grid('Write and settlement', lists.microseconds, micro, (size) => `${count(+size)} cached`),
      targetTable(lists.targets),
    ],
    persistence: [
      grid(`One edit at ${count(persistence.editRows)} rows`, persistence.editMicroseconds, micro),
      grid(`${count(persistence.bulkRows)} rows`, persistence.bulk, duration, (column) =>
        column === 'ms' ? 'elapsed' : 'main thread',
      ),
      `The first save takes ${figure(persistence.timesRaw['first save'])} times as long as raw blocks, and the load ${figure(persistence.timesRaw.load)} times.`,
      targetTable(persistence.targets),
    ],
    offline: [
      table(
        ['Writes', 'Queue', 'Heap held', 'Reload', 'Drain', 'Drain, main thread'],
        Object.entries(offline.queues).flatMap(([kind, sizes]) =>
          Object.entries(sizes).map(([size, run]) => [
            `${count(+size)} ${kind}`,
            duration(run.queueMs),
            `${figure(run.megabytes)} MB`,
            ...[run.reloadMs, run.drainMs, run.drainMainThreadMs].map((ms) =>
              ms ? duration(ms) : '–',
            ),
          ]),
        ),
      ),
      table(
        ['One edit', 'Among the first 1,000', 'Among the last 1,000 of 10,000'],
        Object.entries(offline.queues).map(
          ([
            kind,
            {
              10_000: { editMicroseconds },
            },
          ]) => [kind, micro(editMicroseconds[0]), micro(editMicroseconds.at(-1))],
        ),
      ),
      targetTable(offline.targets),
    ],
    frames: [
      table(
        ['Phase', 'Median', 'p95', 'p99', 'Worst', 'Events a second'],
        Object.entries(frames.phases).map(([name, phase]) => [
          name,
          ...[phase.medianMs, phase.p95Ms, phase.p99Ms, phase.worstMs].map(duration),
          figure(phase.eventsPerSecond),
        ]),
      ),
      table(
        [
          `Frames dropped in ${frames.typing.keys} keys`,
          ...frames.typing.rounds.map((_, at) => `Round ${at + 1}`),
        ],
        [
          ['In all', ...frames.typing.rounds.map(({ inAll }) => inAll)],
          ['In a row', ...frames.typing.rounds.map(({ inARow }) => inARow)],
        ],
      ),
      table(
        ['A new view of 100,000 rows', 'Click to frame'],
        Object.entries(frames.clickToFrameMs).map(([name, ms]) => [name, duration(ms)]),
      ),
      `Chromium ${frames.machine.chromium}, headless.`,
    ],
  };
  return Object.fromEntries(
    Object.entries(sections).map(([name, parts]) => [name, parts.join('\n\n')]),
  );
}
