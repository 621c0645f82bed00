import { isPlainObject, pathIn, StateSetup } from 'ngxs-entities/internals';

/** A copy without its id field. */
export function withoutId<T>(entity: Partial<T>, { idKey }: StateSetup<T>): Partial<T> {
  const without = (holder: object, [step, ...rest]: PropertyKey[]): object => {
    const { [step]: inner, ...others } = holder as Record<PropertyKey, unknown>;
    return rest.length && inner ? { ...others, [step]: without(inner, rest) } : others;
  };
  if (typeof idKey === 'function') return { ...entity };
  return without(entity, pathIn(entity, idKey) ?? [idKey]);
}

/** A copy without the fields that JSON leaves out, so that the screen shows what the server is told. */
export function withoutUndefined<V extends object>(changes: V, open: unknown[] = []): V {
  const inside = [...open, changes];
  const fields = Object.entries(changes)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => [
      name,
      isPlainObject(value) && !inside.includes(value) ? withoutUndefined(value, inside) : value,
    ]);
  return Object.fromEntries(fields);
}
