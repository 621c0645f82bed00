import { EntityId, Row, Table } from '../table/table';
import { Contents } from './contents';
import { Model } from './entity-state-model';
import { ModelEdit } from './model-edit';
import { tableOf } from './model-table';
import { keepIfEqual } from './plain-object';

function sameRows<T>(a: Row<T>[], b: Row<T>[]): boolean {
  return a.every((row, at) => row.entity === b[at].entity && row.id === b[at].id);
}

/**
 * A write that replaces the collection, and so begins with an empty table. Entities, and the table
 * itself, keep their identity where they can.
 */
export class Replacement<T, M extends Model<T> = Model<T>> extends ModelEdit<T, M> {
  private readonly before = tableOf<T>(this.model);

  constructor(model: M) {
    super(model, new Contents(new Table()));
    this.reached = true;
    this.intents?.push({ kind: 'replaceAll' });
  }

  override append(id: EntityId, entity: T): void {
    super.append(id, keepIfEqual(this.before.row(id)?.entity, entity) as T);
  }

  /** Lets go of the active and selected ids whose rows did not come back. */
  override commit(): M {
    const { before, model, table } = this;
    for (const id of [model?.active, ...(model?.entitySelection ?? [])])
      if (id != null && !table.has(id)) this.remove(id);
    const unchanged = table.size === before.size && sameRows(before.rows(), table.rows());
    return super.commit(unchanged ? before : undefined);
  }
}
