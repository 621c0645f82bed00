import { moveInDraft } from '../table/move';
import { atRank, EntityId, Row, Table } from '../table/table';
import { TableDraft } from '../table/table-draft';
import { findIndex } from '../table/tree';
import { Contents } from './contents';

/** The part of a write that concerns unlisted entities and awaited ids. Few models have either. */
export class UnmatchedEdit<T> {
  readonly unlisted: TableDraft<T>;
  private readonly awaited: TableDraft<undefined>;

  constructor(
    private readonly before: Contents<T>,
    private readonly table: TableDraft<T>,
  ) {
    this.unlisted = new TableDraft(before.unlisted);
    this.awaited = new TableDraft(before.awaited);
  }

  /** The rank of the first awaited id, which a prepended row must precede. */
  get firstRank(): number | undefined {
    return this.awaited.at(0)?.rank;
  }

  /** Lists an entity: in the place that was kept for its id, or else after every place. */
  list(id: EntityId, entity: T): void {
    const { table, awaited } = this;
    this.unlisted.remove(id);
    const place = awaited.remove(id);
    if (!place) {
      const ranks = [table.tree.last?.rank, awaited.tree.last?.rank].map((rank) => rank ?? -1);
      table.insert({ id, entity, rank: Math.max(...ranks) + 1 });
      return;
    }
    const position = findIndex<Row<T>>(table.tree, atRank(place.rank));
    if (table.at(position)?.rank !== place.rank) table.insert({ id, entity, rank: place.rank });
    else {
      // A moved row has taken the rank.
      table.append(id, entity);
      moveInDraft(table, id, position);
    }
  }

  /** Like `ModelEdit.replace`. An unlisted entity that takes an awaited id is listed by that. */
  replace(row: Row<T>, id: EntityId, entity: T): void {
    if (this.table.has(row.id)) {
      this.table.replace(row, id, entity);
      this.awaited.remove(id);
    } else if (this.awaited.has(id)) {
      this.unlisted.remove(row.id);
      this.list(id, entity);
    } else this.unlisted.replace(row, id, entity);
  }

  /** Whether the id was unlisted or awaited. */
  remove(id: EntityId): boolean {
    return !!(this.unlisted.remove(id) ?? this.awaited.remove(id));
  }

  /** Contents that follow the drafts. */
  preview(): Contents<T> {
    return new Contents(this.table, this.unlisted, this.awaited);
  }

  seal(table: Table<T>): Contents<T> {
    const { before } = this;
    const unlisted = this.unlisted.seal();
    const awaited = this.awaited.seal();
    const same = unlisted === before.unlisted && awaited === before.awaited;
    return (same ? before : new Contents(before.table, unlisted, awaited)).with(table);
  }
}
