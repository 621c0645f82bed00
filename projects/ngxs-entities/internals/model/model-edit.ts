import { moveToFront } from '../table/move';
import { EntityId, Row, Table } from '../table/table';
import { TableDraft } from '../table/table-draft';
import { oneFor } from './cache';
import { Contents } from './contents';
import { Model } from './entity-state-model';
import { isId, sameId } from './id-key';
import { Intent, isFollowed, withIntents } from './intent';
import { contentsOf, withContents } from './model-table';
import { pageAfter } from './paging';
import { UnmatchedEdit } from './unmatched-edit';

type Selection = Map<string, EntityId | undefined>;

const byKey = /* @__PURE__ */ oneFor(
  (ids: EntityId[]): Selection => new Map(ids.map((id) => [`${id}`, id])),
);

/** One write in progress. It keeps the active id, the selection and the page in step with the rows. */
export class ModelEdit<T, M extends Model<T> = Model<T>> {
  /** The listed rows. Read them freely, but remove rows and change ids through the methods below. */
  readonly table: TableDraft<T>;
  /** Whether the write reached an entity, and so stamps `lastUpdated`. */
  reached = false;
  /** What the write means. It is unset unless the log follows the model. */
  readonly intents?: Intent<T>[];
  readonly #unmatched?: UnmatchedEdit<T>;
  #active: EntityId | undefined;
  /** The id that each selected row has now, by its former key. It is unset until one changes. */
  #selection?: Selection;
  /** The former key of each selected row that has a new id. */
  readonly #formerKeys = new Map<string, string>();

  /** @param start What the write begins with, if not the model's own contents. */
  constructor(
    readonly model: M,
    start?: Table<T> | Contents<T>,
  ) {
    const own = contentsOf<T>(model);
    const contents = start instanceof Contents ? start : own.with(start ?? own.table);
    this.table = new TableDraft(contents.table);
    if (!contents.matched) this.#unmatched = new UnmatchedEdit(contents, this.table);
    this.#active = model?.active;
    if (isFollowed(model)) this.intents = [];
  }

  /** The row of an entity that the model holds but does not list. */
  unlisted(id: EntityId): Row<T> | undefined {
    return this.#unmatched?.unlisted.row(id);
  }

  /** Lists an entity whose id the table does not hold. */
  append(id: EntityId, entity: T): void {
    if (this.#unmatched) this.#unmatched.list(id, entity);
    else this.table.append(id, entity);
  }

  /** Gives a current row another entity, and perhaps an id that is free, in the same place. */
  replace(row: Row<T>, id: EntityId, entity: T): void {
    this.reached = true;
    (this.#unmatched ?? this.table).replace(row, id, entity);
    if (id !== row.id) this.follow(row.id, id);
  }

  /** Makes a listed row the first. */
  moveToFront(row: Row<T>): void {
    moveToFront(this.table, row, this.#unmatched?.firstRank);
  }

  /** Removes a row. An id that has none is still let go of as the active or a selected one. */
  remove(id: EntityId): void {
    if (this.table.remove(id) || this.#unmatched?.remove(id)) this.reached = true;
    this.follow(id);
  }

  /** A model that shows the write as it goes on, for id generators to read. */
  preview(): M {
    return withContents(this.model, this.#unmatched?.preview() ?? new Contents(this.table));
  }

  /** The next model, or the same one if the write came to nothing. */
  commit(table: Table<T> = this.table.seal()): M {
    const next = this.#next(table);
    return this.intents ? withIntents(this.model, next, this.intents) : next;
  }

  #next(table: Table<T>): M {
    const { model } = this;
    const contents = this.#unmatched?.seal(table) ?? new Contents(table);
    const fields: Partial<Model<T>> = {
      active: this.#active,
      pageIndex: pageAfter(model, contents.places),
    };
    if (this.#selection) fields.entitySelection = [...this.#selection.values()].filter(isId);
    if (this.reached || contents.key !== contentsOf(model).key) fields.lastUpdated = Date.now();
    else if (!this.#selection && this.#active === model?.active) return model;
    return withContents(model, contents, fields);
  }

  /** Has the active id and the selection follow a row to another id, or let go of it. */
  follow(from: EntityId, to?: EntityId): void {
    if (sameId(this.#active, from)) this.#active = to;

    const ids = this.model?.entitySelection;
    if (!ids?.length) return;
    const selection = this.#selection ?? byKey(ids);
    // A row may change twice in one write, and another row may take the id that it gave up.
    const key = this.#formerKeys.get(`${from}`) ?? `${from}`;
    if (!sameId(selection.get(key), from)) return;
    (this.#selection ??= new Map(selection)).set(key, to);
    this.#formerKeys.set(`${to ?? from}`, key);
  }
}
