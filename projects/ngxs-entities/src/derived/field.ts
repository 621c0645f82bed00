import { describe, EntityStateClass, Fields } from 'ngxs-entities/internals';
import { invalid } from './invalid';

/** A dotted path of which only the first step is checked, where no path can be inferred. */
export type AnyPath<T> = `${keyof T & string}.${string}`;

/** What a field name, a dotted path or a function gives for a `T`. A wrong name gives `never`. */
export type ValueOf<T, By> = By extends (entity: never) => infer Value
  ? Value
  : By extends keyof T
    ? T[By]
    : By extends `${infer Head extends keyof T & string}.${infer Rest}`
      ? [ValueOf<NonNullable<T[Head]>, Rest>] extends [never]
        ? never
        : ValueOf<NonNullable<T[Head]>, Rest> | (T[Head] extends object ? never : undefined)
      : never;

/**
 * `Path` if a `T` has it. Checking the path that was written, and not listing all there are, keeps
 * wide and recursive types cheap to compile. The template lets only text be inferred as `Path`.
 */
export type PathOf<T, Path extends string> = Path extends `${keyof T & string}.${infer Rest}`
  ? string extends Rest
    ? `${Path}`
    : [ValueOf<T, Path>] extends [never]
      ? never
      : `${Path}`
  : never;

/** A field name, a dotted path or a function, before `CheckedField` looks. Editors offer the names. */
export type FieldFor<T, Value> = keyof T | (string & {}) | ((entity: T) => Value);

/** `Given` if it leads to a `Value` in a `T`. Else a type that says why in the compiler's error. */
export type CheckedField<T, Given, Value> = Given extends PropertyKey
  ? [ValueOf<T, Given>] extends [never]
    ? { error: 'No such field' }
    : ValueOf<T, Given> extends Value
      ? Given
      : { error: 'The field holds the wrong type'; expected: Value }
  : unknown;

/** The keys in a value, where a list stands for its items. */
export type KeyIn<Value> = Value extends readonly (infer Key)[] ? Key : Value;

/** `purpose` completes "Cannot …", as in "order by". */
export function fieldReader<T>(
  field: unknown,
  purpose: string,
  state: EntityStateClass,
): (entity: T) => unknown {
  if (typeof field === 'function') return field as (entity: T) => unknown;
  if (typeof field !== 'string' && typeof field !== 'number' && typeof field !== 'symbol') {
    const message = `Cannot ${purpose} ${describe(field)}. Give a field, a dotted path or a function`;
    throw invalid(message, state);
  }
  if (typeof field !== 'string' || !field.includes('.'))
    return (entity) => (entity as Fields)[field];

  const steps = field.split('.');
  return (entity) => {
    // A field may have a dot in its own name.
    if (field in (entity as Fields)) return (entity as Fields)[field];
    let value: unknown = entity;
    for (const step of steps) value = (value as Fields | null | undefined)?.[step];
    return value;
  };
}
