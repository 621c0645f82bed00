import { EntityId } from 'ngxs-entities';
import { RecentMap } from './recent-map';

/** Far from any id that a server gives, and still a safe integer. */
const BASE = -9e15;

/** The ids that rows have until the server names them. They spell numbers, to suit either id type. */
export class TemporaryIds {
  private issued = 0;
  private readonly serverIds = new RecentMap<EntityId>();

  get inUse(): boolean {
    return this.issued > 0;
  }

  next(): number {
    return BASE - ++this.issued;
  }

  has(id: EntityId | undefined): boolean {
    const serial = BASE - Number(id);
    return serial > 0 && serial <= this.issued;
  }

  replace(temporary: EntityId, id: EntityId): void {
    this.serverIds.set(`${temporary}`, id);
  }

  /** The id that took the place of a temporary one. Any other id is returned as it is. */
  resolve(id: EntityId): EntityId {
    return this.serverIds.get(`${id}`) ?? id;
  }
}
