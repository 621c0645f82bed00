import { Fields, Model } from 'ngxs-entities/internals';

/** Which fields of a model are stored beside its rows. */
export class StoredFields {
  private readonly omitted: Set<string>;

  constructor(omit: readonly string[]) {
    this.omitted = new Set(['entities', 'ids', 'loading', 'error', '__proto__', ...omit]);
  }

  has(name: string): boolean {
    return !this.omitted.has(name);
  }

  changedBetween(before: Model<unknown>, after: Model<unknown>): string[] {
    if (before === after) return [];
    const [was, is] = [before, after] as object[] as Fields[];
    const names = [...Object.keys(is), ...Object.keys(was).filter((name) => !(name in is))];
    return names.filter((name) => this.has(name) && !Object.is(was[name], is[name]));
  }
}
