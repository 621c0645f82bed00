import { EntityId } from '../table/table';
import { AnySelector, selectRows } from './entity-selector';
import { Model } from './entity-state-model';
import { checkId } from './id-key';
import { contentsOf, withContents } from './model-table';
import { sameItems } from './plain-object';

export function setSelected<T, M extends Model<T>>(
  model: M,
  selector: AnySelector<T>,
  state?: string,
): M {
  const contents = contentsOf<T>(model);
  const entitySelection = selectRows(contents, selector, state).map((row) => row.id);
  return sameItems(entitySelection, model.entitySelection ?? [])
    ? model
    : withContents(model, contents, { entitySelection });
}

export function toggleSelected<M extends Model<unknown>>(
  model: M,
  id: EntityId,
  state?: string,
): M {
  const key = `${checkId(id, state)}`;
  const selection = model.entitySelection ?? [];
  const others = selection.filter((selected) => `${selected}` !== key);
  return setSelected(model, others.length < selection.length ? others : [...selection, id], state);
}
