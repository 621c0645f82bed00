const LIMIT = 10_000;

/** A map that forgets its oldest entries, so that a long-lived page does not grow for ever. */
export class RecentMap<V> extends Map<string, V> {
  override set(key: string, value: V): this {
    super.set(key, value);
    if (this.size > LIMIT) this.delete(this.keys().next().value as string);
    return this;
  }
}
