import { LogEdit, Model, RowVersion, Stamp, StateLog } from 'ngxs-entities/internals';
import { Stores } from './storage/format';
import { Flush, Refusal } from './storage/write';
import { StoredFields } from './stored-fields';
import { SyncRecords } from './sync-records';

/** What the log knows of a state, and IndexedDB has not yet committed. */
export class Unsaved<T> {
  /** Whether the state was reset before its stored fields had loaded. */
  wasReset = false;
  readonly fields = new Set<string>();
  private readonly rows = new Map<string, RowVersion<T>>();
  private floor?: Stamp;
  private readonly underWay = new Set<Flush>();
  /** What could not be stored. It is tried again with each write. */
  private refused: Refusal[] = [];

  /** @param model The model whose fields count as saved. */
  constructor(
    private readonly log: StateLog<T>,
    private readonly stored: StoredFields,
    private readonly records: SyncRecords,
    public model: Model<T>,
  ) {}

  get isDue(): boolean {
    return this.rows.size > 0 || this.fields.size > 0 || !!this.floor || this.records.isDue;
  }

  get isEmpty(): boolean {
    return !this.isDue && !this.underWay.size && !this.refused.length;
  }

  /** The keys of the rows that storage may lack. */
  keys(): Set<string> {
    const rows = [...this.underWay].flatMap(({ rows }) => rows);
    const others = rows.concat(this.refused.flatMap(({ row }) => row ?? []));
    return new Set([...this.rows.keys(), ...others.map(({ id }) => `${id}`)]);
  }

  addRow(row: RowVersion<T>): void {
    this.rows.set(`${row.id}`, row);
  }

  addFloor(): void {
    this.floor = this.log.base.floor;
  }

  /** Notes a commit. `isStored` says that it came from storage, which has its floor and its time. */
  note(edit: LogEdit<T>, visible: Model<T> | undefined, isStored: boolean): void {
    for (const { unstored } of edit.changes.values()) if (unstored) this.addRow(unstored);
    if (edit.cleared && !isStored) this.addFloor();
    this.wasReset ||= !!edit.ended;
    if (!visible) return;
    const model = this.log.baseModel(visible);
    for (const name of this.stored.changedBetween(this.model, model))
      if (!isStored || name !== 'lastUpdated') this.fields.add(name);
    this.model = model;
  }

  /** All that is due. It stays unsaved until `settle` or `restore`. */
  take(stores: Stores): Flush {
    for (const { row, field, record } of this.refused.splice(0)) {
      this.requeue(row ?? [], field ?? []);
      if (record) this.records.requeue(record);
    }
    const { base } = this.log;
    const names = [...this.fields];
    const flush: Flush = {
      stores,
      rows: [...this.rows.values()].filter((row) => !row.entity || base.isLive(row)),
      floor: this.floor,
      fields: names
        .filter((name) => this.stored.has(name))
        .map((name) => [name, this.model[name as keyof Model<T>]]),
      droppedFields: names.filter((name) => !this.stored.has(name)),
      records: this.records.take(),
    };
    this.rows.clear();
    this.fields.clear();
    this.floor = undefined;
    this.underWay.add(flush);
    return flush;
  }

  settle(flush: Flush, refused: Refusal[]): void {
    this.underWay.delete(flush);
    this.refused.push(...refused);
    const unstored = new Set(refused.map(({ record }) => record));
    for (const record of flush.records) if (!unstored.has(record)) this.records.settle(record);
  }

  /** The flush has failed. */
  restore(flush: Flush): void {
    this.underWay.delete(flush);
    this.requeue(flush.rows, [...flush.fields.map(([name]) => name), ...flush.droppedFields]);
    for (const record of flush.records) this.records.requeue(record);
    if (flush.floor) this.addFloor();
  }

  /** With the row as it is now, since the old one may hold what could not be stored. */
  private requeue(
    rows: RowVersion<unknown> | readonly RowVersion<unknown>[],
    fields: string | string[],
  ): void {
    for (const row of [rows].flat() as RowVersion<T>[]) {
      const now = this.log.base.versions.get(`${row.id}`) ?? (row.entity ? undefined : row);
      if (now && !this.rows.has(`${row.id}`)) this.addRow(now);
    }
    for (const name of [fields].flat()) this.fields.add(name);
  }
}
