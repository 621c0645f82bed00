export { ClearHistory, Redo, Undo } from './actions';
export { historySelectors } from './selectors';
export type { HistorySelectors } from './selectors';
export { withEntityHistory } from './with-entity-history';
export type { EntityHistoryOptions } from './with-entity-history';
