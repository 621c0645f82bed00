import { getActionTypeFromInstance } from '@ngxs/store';
import { Payload } from '../actions/entity-action';
import { AnySelector } from '../model/entity-selector';
import { Model } from '../model/entity-state-model';
import { moveRow } from '../model/move-row';
import { putRows, setAllRows } from '../model/put-rows';
import { setSelected, toggleSelected } from '../model/selection';
import { EntityId } from '../table/table';
import { Context } from './run-action';
import { runBatch } from './run-batch';
import { setupOf, StateSetup } from './state-setup';

type Reducer = (
  model: Model<unknown>,
  payload: never,
  setup: StateSetup<unknown>,
) => Model<unknown>;

const REDUCERS: Record<string, Reducer> = {
  upsert: (model, entities: object[], setup) =>
    putRows(model, { entities, idFor: setup.presentOrNewId, ifTaken: 'merge' }, setup),
  setAll: (model, entities: object[], setup) =>
    setAllRows(model, { entities, idFor: setup.presentOrNewId, ifTaken: 'replace' }, setup),
  move: (model, { id, toIndex }: { id: EntityId; toIndex: number }, { state }) =>
    moveRow(model, id, toIndex, state),
  setSelected: (model, selector: AnySelector<unknown>, { state }) =>
    setSelected(model, selector, state),
  toggleSelected: (model, id: EntityId, { state }) => toggleSelected(model, id, state),
  clearSelected: (model) => setSelected(model, []),
};

/** Handles the actions that `EntityState` has no method for. */
export function handleUnnamed(this: object, context: Context, action: Payload<never>): unknown {
  // By type, not by class: the devtools and the WebSocket plugin dispatch plain objects.
  const type = getActionTypeFromInstance(action) ?? '';
  const reduce = REDUCERS[type.slice(type.lastIndexOf(' ') + 1)];
  return reduce
    ? context.setState((model) => reduce(model, action.payload, setupOf(this)))
    : runBatch(this, context, action);
}
