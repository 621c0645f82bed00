import { buildTree, Row, Tree } from 'ngxs-entities/internals';

/** No more than a tree's node holds. */
const LEAF_SIZE = 32;

/** Builds a tree from rows that come in order. One long array that grows would cost twice the time. */
export class TreeBuilder<T> {
  private readonly leaves: Tree<Row<T>>[] = [];
  /** Filled again for each leaf, since `buildTree` copies it. */
  private readonly rows = new Array<Row<T>>(LEAF_SIZE);
  private count = 0;

  add(row: Row<T>): void {
    if (this.count === LEAF_SIZE) {
      this.leaves.push(buildTree<Row<T>>(this.rows));
      this.count = 0;
    }
    this.rows[this.count++] = row;
  }

  finish(): Tree<Row<T>> {
    const last = buildTree<Row<T>>(this.rows.slice(0, this.count));
    return this.leaves.length ? buildTree<Row<T>>([...this.leaves, last], 1) : last;
  }
}
