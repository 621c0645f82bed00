import { Fields, keepIfEqual, Row, setField, setRow, TableDraft } from 'ngxs-entities/internals';
import { Derived } from './follow';
import { Measure, Tally } from './measures';
import { Change, forEachRow, Rows } from './rows';
import { RowId } from './view-of';

interface Group {
  readonly id: string;
  readonly tallies: Tally[];
  count: number;
  /** `1` and `'1'` are one group. It shows the key that is not text while any row gives that. */
  typedKey: RowId | undefined;
  typedCount: number;
}

/**
 * What a row has put in, kept so that exactly that is taken back: its value for each measure, and
 * then its keys. There is one for each row, and the collector's pauses grow with every object kept.
 */
type Share = readonly unknown[];

/** A row for each group of a table's rows, with its count and its totals. */
export class TotalledRows<T> implements Derived<T> {
  rows: Rows<Fields>;
  private readonly draft = new TableDraft<Fields>();
  private readonly groups = new Map<string, Group>();
  private readonly sharesByRank = new Map<number, Share>();
  private readonly changed = new Set<Group>();

  constructor(
    source: Rows<T>,
    private readonly keysOf: (row: Row<T>) => readonly RowId[],
    private readonly measures: Measure<T>[],
    previous: Rows<Fields> | undefined,
  ) {
    forEachRow(source.tree, (row) => this.add(row));
    this.rows = this.publish(previous);
  }

  apply([changes]: Change<T>[][]): void {
    for (const { rank, before, after } of changes) {
      if (before) this.count(this.sharesByRank.get(rank) as Share, rank, -1);
      if (after) this.add(after);
      else this.sharesByRank.delete(rank);
    }
    this.rows = this.publish(this.rows);
  }

  private add(row: Row<T>): void {
    const { measures } = this;
    const keys = this.keysOf(row);
    const share = keys.length ? measures.map((measure) => measure.read(row)).concat(keys) : [];
    this.sharesByRank.set(row.rank, share);
    this.count(share, row.rank, 1);
  }

  private count(share: Share, rank: number, times: 1 | -1): void {
    for (let at = this.measures.length; at < share.length; at++) {
      const key = share[at] as RowId;
      const group = this.groupOf(`${key}`);
      this.changed.add(group);
      group.count += times;
      if (typeof key !== 'string') {
        group.typedKey = key;
        group.typedCount += times;
      }
      group.tallies.forEach((tally, measure) => {
        if (share[measure] !== undefined) tally.add(share[measure], rank, times);
      });
    }
  }

  private groupOf(id: string): Group {
    let group = this.groups.get(id);
    if (!group) {
      const tallies = this.measures.map((measure) => measure.createTally());
      group = { id, tallies, count: 0, typedKey: undefined, typedCount: 0 };
      this.groups.set(id, group);
    }
    return group;
  }

  /** Writes the groups that changed. One whose figures are those in `previous` keeps its entity. */
  private publish(previous: Rows<Fields> | undefined): Rows<Fields> {
    const { draft } = this;
    for (const { id, tallies, count, typedKey, typedCount } of this.changed) {
      if (!count) {
        this.groups.delete(id);
        draft.remove(id);
        continue;
      }
      const figures: Fields = { id: typedCount ? typedKey : id, count };
      this.measures.forEach(({ name }, at) => setField(figures, name, tallies[at].result()));
      const old = previous?.row(id)?.entity;
      setRow(draft, id, old ? keepIfEqual(old, figures) : figures);
    }
    this.changed.clear();
    return draft.seal();
  }
}
