import {
  asArray,
  copyWith,
  EntityId,
  Fields,
  isId,
  LoggedFeed,
  sameId,
} from 'ngxs-entities/internals';

export type OnRemove = 'cascade' | 'clear' | 'restrict';

/** Gives what a reference is to be from now on. */
export type Swap = (id: EntityId) => EntityId | null;

export function without(parent: string): Swap {
  return (id) => (sameId(id, parent) ? null : id);
}

/** The references of one field, from the rows of `child` to those of `parent`. */
export class Relation {
  /** The keys of the children by the key of each parent, and the other way round. Built on first use. */
  private index?: { children: Map<string, Set<string>>; parents: Map<string, string[]> };

  constructor(
    readonly child: LoggedFeed,
    readonly field: string,
    readonly parent: LoggedFeed,
    readonly onRemove: OnRemove | undefined,
  ) {}

  /** The keys that an entity refers to. */
  parentsIn(entity: Fields | undefined): string[] {
    return asArray(entity?.[this.field]).filter(isId).map(String);
  }

  /** A child as it will be if its pending patches are confirmed, even if a pending delete hides it. */
  entityOf(key: string): Fields | undefined {
    const { log } = this.child;
    const entity = log.rowOf(key)?.entity;
    return entity && (log.pending.get(key)?.withPatches(entity, log.setup) ?? entity);
  }

  /** The keys of the rows that refer to a parent, with their pending patches or without. */
  childrenOf(parent: string): string[] {
    if (!this.index) {
      this.index = { children: new Map(), parents: new Map() };
      const { base, pending } = this.child.log;
      this.refresh([...base.versions.keys(), ...pending.keys()]);
    }
    return [...(this.index.children.get(parent) ?? [])];
  }

  /** Has the index follow these children. */
  refresh(keys: Iterable<string>): void {
    if (!this.index) return;
    const { children, parents } = this.index;
    for (const key of keys) {
      for (const parent of parents.get(key) ?? []) {
        const siblings = children.get(parent);
        if (siblings?.delete(key) && !siblings.size) children.delete(parent);
      }
      const entities = new Set([this.child.log.rowOf(key)?.entity, this.entityOf(key)]);
      const now = [...entities].flatMap((entity) => this.parentsIn(entity));
      if (now.length) parents.set(key, now);
      else parents.delete(key);
      for (const parent of now) children.set(parent, (children.get(parent) ?? new Set()).add(key));
    }
  }

  /** Whether removing a parent removes this child. From a list, it only takes the id out. */
  removes(entity: Fields): boolean {
    return this.onRemove === 'cascade' && !Array.isArray(entity[this.field]);
  }

  /** The entity with its references swapped. From a list, one that becomes null is taken out. */
  redirected(entity: Fields, swap: Swap): Fields {
    const value = entity[this.field];
    if (asArray(value).every((id) => !isId(id) || swap(id) === id)) return entity;
    const next = Array.isArray(value)
      ? value.flatMap((id: unknown) => (isId(id) ? (swap(id) ?? []) : [id]))
      : swap(value as EntityId);
    return copyWith(entity, this.field, next);
  }
}
