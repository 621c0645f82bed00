import type { Row } from './table';
import { buildTree, copyItems, Tree } from './tree';

/** A removed row leaves its rank behind, so that no other row has to move. */
type Place<T> = Row<T> | number;

/** The rows of a draft as an array, in which a bulk write changes each in O(1). */
export class FlatRows<T> {
  size: number;
  /** No row has a higher rank. */
  lastRank: number | undefined;
  private readonly places: Place<T>[];
  private used: number;
  /** Where the last search ended. Most bulk writes go through the rows in order. */
  private cursor = 0;

  /** @param room How many rows may be coming. */
  constructor(tree: Tree<Row<T>>, room: number) {
    this.places = new Array<Place<T>>(tree.size + room);
    copyItems(tree, this.places);
    this.size = this.used = tree.size;
    this.lastRank = tree.last?.rank;
  }

  /** The row at a rank, which must hold one. */
  get(rank: number): Row<T> {
    return this.places[this.seek(rank)] as Row<T>;
  }

  /** Sets or clears the row at a rank. It refuses a new rank between others, which would cost O(n). */
  put(rank: number, row: Row<T> | undefined): boolean {
    let at: number;
    if (this.lastRank === undefined || rank > this.lastRank) {
      at = this.used++;
      this.lastRank = rank;
    } else {
      at = this.seek(rank);
      if (this.rankAt(at) !== rank) return false;
      if (typeof this.places[at] === 'object') this.size--;
    }
    this.places[at] = row ?? rank;
    if (row) this.size++;
    return true;
  }

  /** Builds the tree, after which this is of no more use. */
  toTree(): Tree<Row<T>> {
    const { places, size, used } = this;
    if (size < used) {
      for (let from = 0, to = 0; from < used; from++)
        if (typeof places[from] === 'object') places[to++] = places[from];
    }
    places.length = size;
    return buildTree<Row<T>>(places as Row<T>[]);
  }

  private rankAt(at: number): number {
    const place = this.places[at];
    return typeof place === 'number' ? place : place.rank;
  }

  /** The first place whose rank is not lower. */
  private seek(rank: number): number {
    const { cursor, used } = this;
    // Ranks mostly rise by one, so the distance in rank is a good guess at the distance in places.
    const guess = cursor + Math.round(rank - this.rankAt(cursor));
    if (guess >= 0 && guess < used && this.rankAt(guess) === rank) return (this.cursor = guess);
    if (cursor + 1 < used && this.rankAt(cursor + 1) === rank) return ++this.cursor;

    let low = 0;
    let high = used - 1;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.rankAt(middle) < rank) low = middle + 1;
      else high = middle;
    }
    return (this.cursor = low);
  }
}
