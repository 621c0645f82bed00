import { buildTree, entityOf, mapRange, Probe, Row, Tree } from 'ngxs-entities/internals';
import { Derived } from './follow';
import { BY_RANK, exchangeRow, placeOf, RowOrder, sortRows } from './row-order';
import { Change, forEachRow, Rows } from './rows';
import { TreeBuilder } from './tree-builder';

/** A stretch of up to this many rows is sorted whole. */
const SMALL = 256;
/** How many samples beyond a window a cut is made, since a sample only guesses a position. */
const MARGIN = 2;

/** Rows that are next to each other in the order. Until they are read, their tree is by rank. */
interface Stretch<T> {
  tree: Tree<Row<T>>;
  readonly sorted: boolean;
  /** Tells on which side of the stretch's end a row is. The last stretch has no end. */
  readonly end: Probe<Row<T>> | undefined;
}

/**
 * A table in another order, sorted only as far as it is read. Reading a window cuts the rows around
 * it as quickselect does, in O(n) at first and less each time. A change costs O(log n).
 */
export class SortedRows<T> implements Derived<T> {
  private readonly stretches: Stretch<T>[];

  constructor(
    public rows: Rows<T>,
    private readonly order: RowOrder<T>,
  ) {
    this.stretches = [{ tree: rows.tree, sorted: false, end: undefined }];
  }

  apply([changes]: Change<T>[][], [rows]: Rows<T>[]): void {
    for (const { before, after } of changes) {
      const from = before && this.stretchOf(before);
      const to = after && this.stretchOf(after);
      if (from) this.exchange(from, before, from === to ? after : undefined);
      if (to && to !== from) this.exchange(to, undefined, after);
      if (from?.end && !from.tree.size) this.stretches.splice(this.stretches.indexOf(from), 1);
    }
    this.rows = rows;
  }

  /** The entities from position `start` up to `end`. */
  range(start: number, end: number): T[] {
    const parts: T[][] = [];
    let offset = 0;
    for (let at = 0; at < this.stretches.length && Math.max(offset, start) < end;) {
      const stretch = this.stretches[at];
      const { size } = stretch.tree;
      if (size && start < offset + size) {
        const from = Math.max(start - offset, 0);
        const to = Math.min(end - offset, size);
        if (!stretch.sorted) {
          this.stretches.splice(at, 1, ...this.refine(stretch, from, to));
          continue;
        }
        parts.push(mapRange<Row<T>, T>(stretch.tree, from, to, entityOf));
      }
      offset += size;
      at++;
    }
    return parts.length === 1 ? parts[0] : ([] as T[]).concat(...parts);
  }

  private stretchOf(row: Row<T>): Stretch<T> {
    let low = 0;
    let high = this.stretches.length - 1;
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((this.stretches[middle].end as Probe<Row<T>>)(row) > 0) low = middle + 1;
      else high = middle;
    }
    return this.stretches[low];
  }

  private exchange(stretch: Stretch<T>, leaving?: Row<T>, coming?: Row<T>): void {
    const order = stretch.sorted ? this.order : BY_RANK;
    stretch.tree = exchangeRow<T>(stretch.tree, order as RowOrder<T>, leaving, coming, this);
  }

  /** Cuts off what is far from the positions `from` to `to`, or sorts if there is little of that. */
  private refine({ tree, end }: Stretch<T>, from: number, to: number): Stretch<T>[] {
    if (tree.size > Math.max(SMALL, 2 * (to - from))) {
      const cut = placeOf(this.order, this.pivot(tree, from, to));
      const below = new TreeBuilder<T>();
      const above = new TreeBuilder<T>();
      forEachRow(tree, (row) => (cut(row) > 0 ? above : below).add(row));
      const [low, high] = [below.finish(), above.finish()];
      // A comparator that contradicts itself may leave one side empty, and would do so for ever.
      if (low.size && high.size) {
        return [
          { tree: low, sorted: false, end: cut },
          { tree: high, sorted: false, end },
        ];
      }
    }
    const rows = mapRange<Row<T>, Row<T>>(tree, 0, Infinity, (row) => row);
    return [{ tree: buildTree<Row<T>>(sortRows(this.order, rows)), sorted: true, end }];
  }

  /** A row that is likely just outside the positions, on the side that has more rows. */
  private pivot(tree: Tree<Row<T>>, from: number, to: number): Row<T> {
    const step = Math.floor(Math.sqrt(tree.size));
    const picked: Row<T>[] = [];
    for (let at = 0; at < tree.size; at += step)
      mapRange<Row<T>, number>(tree, at, at + 1, (row) => picked.push(row));
    const at =
      tree.size - to > from ? Math.ceil(to / step) + MARGIN : Math.floor(from / step) - MARGIN;
    return sortRows(this.order, picked)[at];
  }
}
