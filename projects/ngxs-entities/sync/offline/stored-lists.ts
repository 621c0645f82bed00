import { compareStamps, Stamp } from 'ngxs-entities/internals';
import { ListData } from '../lists/list-entry';
import { SyncContext } from '../sync-context';
import { Records } from './records';

const MAX_LISTS = 100;
/** The name for the last `FetchPage`. Those of lists are JSON arrays. */
export const PAGE = 'page';

/** Stores the ids of the lists that were last fetched. Their rows are stored with the state. */
export class StoredLists<T> {
  /** Oldest first. */
  private readonly names = new Set<string>();

  constructor(
    private readonly context: SyncContext<T>,
    private readonly records: Records<T>,
  ) {}

  get(name: string): ListData | undefined {
    return this.names.has(name) ? this.records.get('list', name) : undefined;
  }

  store(name: string, data: ListData): void {
    this.records.set('list', name, data);
    this.touch(name);
  }

  /** Takes in the lists of other tabs and of earlier visits, for readers that have none of their own. */
  receive(names: string[], resetAt: Stamp | undefined): void {
    const { lists, progress } = this.context;
    const stampOf = (name: string): Stamp | undefined => this.records.get('list', name)?.stamp;
    for (const name of names.sort((a, b) => compareStamps(stampOf(a), stampOf(b)))) {
      const data = this.records.get('list', name);
      if (!data) this.names.delete(name);
      else if (compareStamps(data.stamp, resetAt) < 0) this.delete(name);
      else {
        this.touch(name);
        if (name === PAGE) progress.page ??= { ids: data.ids, total: data.total };
        else lists?.restore(name);
      }
    }
  }

  deleteAll(): void {
    for (const name of this.names) this.delete(name);
  }

  /** Forgets all, and stores nothing of that. */
  clear(): void {
    this.names.clear();
  }

  private touch(name: string): void {
    this.names.delete(name);
    this.names.add(name);
    const [oldest] = this.names;
    if (this.names.size > MAX_LISTS) this.delete(oldest);
  }

  private delete(name: string): void {
    this.names.delete(name);
    this.records.delete('list', name);
  }
}
