import { removedBy, Step } from '../model/intent';
import { LogEdit } from './log-edit';
import { Operation } from './operation';
import { operationsOf } from './operations-of';
import { isLocal } from './origin';
import { Stamp } from './rows/stamp';

/** Applies what a handler, an operator or a stranger did to a model. Returns the operations. */
export function absorbStep<T>(edit: LogEdit<T>, step: Step<T>, stamp: Stamp): Operation<T>[] {
  const { log } = edit;
  const local = isLocal(edit.origin);
  if (step.intents.some(({ kind }) => kind === 'reset')) edit.reset();
  for (const id of removedBy(step)) edit.removed.push(id);
  edit.removedAll ||= step.intents.some(({ kind }) => kind === 'removeAll');
  const operations = operationsOf(
    step,
    {
      setup: log.setup,
      positionOf: (key) => (local ? log.rowOf(key) : log.base.row(key))?.position,
      ceiling: local ? undefined : log.firstTrailingDraft(),
      isPending: (key) => local && log.pending.has(key),
      successorOf: (key) => {
        if (!log.successors.has(key)) return undefined;
        edit.exact = false;
        return log.successors.get(key);
      },
    },
    stamp.time,
  );
  for (const operation of operations) edit.apply(operation, stamp);
  return operations;
}
