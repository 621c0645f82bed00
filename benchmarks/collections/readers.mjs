export const WINDOW = 50;
export const isOpen = (row) => !row.done;
export const byScore = (a, b) => a.score - b.score;

const list = ({ ids, entities }) => ids.map((id) => entities[id]);

/** What an app reads, written for a state of the usual `{ ids, entities }` shape. */
export const readers = {
  page: ({ ids, entities }) => ids.slice(0, WINDOW).map((id) => entities[id]),
  list,
  dictionary: ({ ids, entities }) => [entities[ids[0]]],
  view: (state) => list(state).filter(isOpen).sort(byScore).slice(0, WINDOW),
};

/** Subscribes, and returns a function that gives the latest value. */
export function latestOf(observable) {
  let latest;
  observable.subscribe((value) => (latest = value));
  return () => latest;
}
