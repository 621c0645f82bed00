const native = structuredClone;

/** `structuredClone`, whose own results belong to another realm than the code that Jest runs. */
export function clone(value: any): any {
  if (typeof value === 'function' || typeof value === 'symbol') return native(value);
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(clone);
  if (value instanceof Date) return new Date(value);
  if (value instanceof Map) return new Map(clone([...value]));
  if (value instanceof Set) return new Set(clone([...value]));
  if (Object.prototype.toString.call(value) !== '[object Object]') return native(value);
  return Object.fromEntries(Object.entries(value).map(([key, field]) => [key, clone(field)]));
}
