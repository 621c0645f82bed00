import { table } from './format.mjs';

const FRAME_MS = 1000 / 60;

const roughly = (value) => value.toLocaleString('en-US', { maximumSignificantDigits: 2 });

function inFrames(ms) {
  if (ms > FRAME_MS) return `Takes about ${roughly(Math.ceil(ms / FRAME_MS))} frames`;
  const count = Math.floor(FRAME_MS / ms);
  return count === 1 ? 'One fits in a frame' : `About ${roughly(count)} fit in a frame`;
}

/** What a user does most, in frames. The tables that follow it have the times. */
export function overviewTable(ownTime, { derived, sync, persistence }) {
  const join = derived.join['ngxs-entities'];
  const work = {
    'Update a row, and read a sorted view': ownTime('updateView'),
    'Update a row of a sorted join': join.edit,
    'Save a row optimistically, and confirm it':
      sync.microseconds['save, confirmed'][100_000] / 1000,
    'Update a row, and select the `entities` array': ownTime('updateList'),
    'Update a row, and read the `state.entities` dictionary': ownTime('updateDictionary'),
    'Add all the rows at once': ownTime('load'),
    'Read a sorted join for the first time': join.firstRead,
    'Load all rows from IndexedDB': persistence.bulk.load.ms,
  };
  return table(
    ['With 100,000 rows', 'Cost'],
    Object.entries(work).map(([name, ms]) => [name, inFrames(ms)]),
  );
}
