import type { EntityActionType } from './entity-action-type';

// The library spells the verbs out, so that only an app that uses the enum pays for it.
type Verb = `${EntityActionType}`;

/** The actions that `EntityState` has a method for, named as the verb. */
export const METHOD_VERBS: readonly Verb[] = [
  'add',
  'createOrReplace',
  'update',
  'updateAll',
  'updateActive',
  'removeActive',
  'remove',
  'removeAll',
  'reset',
  'setLoading',
  'setActive',
  'clearActive',
  'setError',
  'goToPage',
  'setPageSize',
];

/** The actions that bring their own handler. */
export const SELF_HANDLED_VERBS: readonly Verb[] = [
  'upsert',
  'setAll',
  'move',
  'batch',
  'setSelected',
  'toggleSelected',
  'clearSelected',
];
