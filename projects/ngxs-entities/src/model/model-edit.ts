import { EntityId, Row, Table } from '../table/table';
import { TableDraft } from '../table/table-draft';
import { Model } from './entity-state-model';
import { tableOf, withTable } from './model-table';
import { pageAfter } from './paging';

const selectionKeys = new WeakMap<object, Set<string>>();

/** One write in progress. It keeps the active id, the selection and the page in step with the rows. */
export class ModelEdit<T, M extends Model<T> = Model<T>> {
  /** Read it freely, but remove rows and change ids through the methods below. */
  readonly table: TableDraft<T>;
  /** Whether the write reached an entity, and so stamps `lastUpdated`. */
  reached = false;
  private active: EntityId | undefined;
  /** What became of selected rows: the new id, or nothing for a removed one. */
  private selectionChanges?: Map<string, EntityId | undefined>;
  /** The key under which a row with a new id is in the selection. */
  private formerKeys?: Map<string, string>;

  constructor(
    readonly model: M,
    table = tableOf(model),
  ) {
    this.table = new TableDraft(table);
    this.active = model?.active;
  }

  /** Gives a current row another entity, and perhaps an id that is free, in the same place. */
  replace(row: Row<T>, id: EntityId, entity: T): void {
    this.reached = true;
    this.table.replace(row, id, entity);
    if (id !== row.id) this.follow(row.id, id);
  }

  remove(id: EntityId): void {
    if (this.table.remove(id)) this.reached = true;
    this.follow(id, undefined);
  }

  /** Lets go of an active or selected id that the table does not hold. */
  dropDanglingIds(): void {
    for (const id of [this.active, ...(this.model?.entitySelection ?? [])]) {
      if (id != null && !this.table.has(id)) this.follow(id, undefined);
    }
  }

  /** The next model, or the same one if the write came to nothing. */
  commit(table: Table<T> = this.table.seal()): M {
    const { model, active, selectionChanges } = this;
    const reached = this.reached || table !== tableOf(model);
    if (!reached && active === model?.active && !selectionChanges) return model;

    const fields: Partial<Model<T>> = { active, pageIndex: pageAfter(model, table.size) };
    if (reached) fields.lastUpdated = Date.now();
    if (selectionChanges) {
      fields.entitySelection = model.entitySelection?.flatMap((id) =>
        selectionChanges.has(`${id}`) ? (selectionChanges.get(`${id}`) ?? []) : id,
      );
    }
    return withTable(model, table, fields);
  }

  private follow(from: EntityId, to: EntityId | undefined): void {
    const key = `${from}`;
    if (this.active != null && `${this.active}` === key) this.active = to;

    const selection = this.model?.entitySelection;
    if (!selection) return;
    let keys = selectionKeys.get(selection);
    if (!keys) selectionKeys.set(selection, (keys = new Set(selection.map(String))));
    // A row may change twice in one write, and another row may take the id that it gave up.
    const selectedAs =
      this.formerKeys?.get(key) ?? (this.selectionChanges?.has(key) ? undefined : key);
    if (selectedAs === undefined || !keys.has(selectedAs)) return;
    (this.selectionChanges ??= new Map()).set(selectedAs, to);
    this.formerKeys?.delete(key);
    if (to !== undefined) (this.formerKeys ??= new Map()).set(`${to}`, selectedAs);
  }
}
