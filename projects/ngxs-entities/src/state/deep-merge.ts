import { isPlainObject, keepIfEqual, setField } from 'ngxs-entities/internals';

type DeepPartial<T> = T extends readonly unknown[] | Date
  ? T
  : T extends object
    ? { [Key in keyof T]?: DeepPartial<T[Key]> }
    : T;

/**
 * Merges plain objects at every depth, for `onUpdate`. Arrays, Dates and class instances inside
 * are replaced whole. A branch that does not change keeps its identity.
 */
export function deepMerge<T extends object>(
  current: Readonly<T>,
  patch: NoInfer<Partial<T> | DeepPartial<T>>,
): T {
  const merged = { ...current } as Record<string, unknown>;
  for (const [key, value] of Object.entries(patch)) {
    const held = Object.hasOwn(merged, key) ? merged[key] : undefined;
    setField(
      merged,
      key,
      isPlainObject(held) && isPlainObject(value) ? deepMerge(held, value) : value,
    );
  }
  return keepIfEqual(current, merged as T);
}
