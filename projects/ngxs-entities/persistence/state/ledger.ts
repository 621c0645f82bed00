import { diffRows, keepIfEqual, Model, Table, tableOf } from 'ngxs-entities/internals';
import { FIELDS, Position, ROWS } from '../storage/format';
import { Flush, Refusal } from '../storage/write';
import { RowPositions } from './row-positions';
import { StoredFields } from './stored-fields';

/** Knows which rows and fields this tab has changed and IndexedDB has not yet committed. */
export class Ledger<T> {
  /** Rises with each change that needs a write, and with each flush. */
  clock = 0;
  /** Each unsaved key, with the clock at its last change or flush. */
  private readonly unsaved = {
    [ROWS]: new Map<string, number>(),
    [FIELDS]: new Map<string, number>(),
  };

  /** Storage holds `table` at `positions`, and the fields of `model`. */
  constructor(
    public model: Model<T>,
    private table: Table<T>,
    readonly positions: RowPositions,
    private readonly fields: StoredFields,
  ) {}

  get isSaved(): boolean {
    return !this.unsaved[ROWS].size && !this.unsaved[FIELDS].size;
  }

  isUnsaved(key: string): boolean {
    return this.unsaved[ROWS].has(key);
  }

  /** Notes how a model differs from the last one. */
  collect(model: Model<T>): void {
    const table = tableOf(model);
    if (table !== this.table) this.collectRows(this.table, table);
    this.markFields(this.fields.changedBetween(this.model, model));
    this.model = model;
    this.table = table;
  }

  /** Takes a model whose changed rows came from storage, and so are not written back. */
  accept(model: Model<T>): void {
    // The active id, the selection and the page may have followed the rows, and those are ours.
    const followed = this.fields.changedBetween(this.model, model);
    this.markFields(followed.filter((name) => name !== 'lastUpdated'));
    this.model = model;
    this.table = tableOf(model);
  }

  markFields(names: Iterable<string>): void {
    for (const name of names) this.unsaved[FIELDS].set(name, ++this.clock);
  }

  /**
   * All that is unsaved, which stays so until this very flush commits. Were an earlier flush to
   * settle a row, another tab's value could be read in, and this one would then overwrite it unseen.
   */
  flush(): Flush {
    this.clock++;
    for (const keys of Object.values(this.unsaved))
      for (const key of keys.keys()) keys.set(key, this.clock);
    const names = [...this.unsaved[FIELDS].keys()];
    return {
      rows: Array.from(this.unsaved[ROWS].keys(), (key) => {
        const row = this.table.row(key);
        const position = this.positions.get(key) as Position;
        return [key, row && { id: row.id, position, entity: row.entity }];
      }),
      fields: names
        .filter((name) => this.fields.has(name))
        .map((name) => [name, this.model[name as keyof Model<T>]]),
      droppedFields: names.filter((name) => !this.fields.has(name)),
    };
  }

  /** The flush that was taken at this clock is committed, but for what was refused. */
  settle(clock: number, refused: Refusal[]): void {
    for (const store of [ROWS, FIELDS] as const) {
      const kept = new Set(refused.filter((one) => one.store === store).map(({ key }) => key));
      for (const [key, changedAt] of this.unsaved[store]) {
        if (changedAt <= clock && !kept.has(key)) this.unsaved[store].delete(key);
      }
    }
  }

  private collectRows(before: Table<T>, after: Table<T>): void {
    const mark = (key: string): unknown => this.unsaved[ROWS].set(key, ++this.clock);
    const { gone, came } = diffRows(before, after);
    const former = new Map(gone.map((row) => [`${row.id}`, row]));
    for (const { id, entity } of came) {
      const row = former.get(`${id}`);
      former.delete(`${id}`);
      if (row?.id !== id || keepIfEqual(row.entity, entity) !== row.entity) mark(`${id}`);
    }
    for (const key of former.keys()) {
      this.positions.delete(key);
      mark(key);
    }
    if (before.index !== after.index) this.positions.arrange(after, came).forEach(mark);
  }
}
