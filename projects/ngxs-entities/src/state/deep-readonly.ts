/** `T` with every property read-only, at any depth. */
export type DeepReadonly<T> = T extends (infer Item)[]
  ? DeepReadonlyArray<Item>
  : T extends (...parameters: never[]) => unknown
    ? T
    : T extends object
      ? DeepReadonlyObject<T>
      : T;

/** An array of deeply read-only items. */
export type DeepReadonlyArray<T> = DeepReadonly<T>[];

/** An object of deeply read-only properties. */
export type DeepReadonlyObject<T> = { readonly [Key in keyof T]: DeepReadonly<T[Key]> };
