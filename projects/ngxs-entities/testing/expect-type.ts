type Same<A, B> =
  (<V>() => V extends A ? 1 : 2) extends <V>() => V extends B ? 1 : 2 ? true : false;

/** `expectType(value).toBe<Expected>()` compiles only if the two types are the same. */
export declare function expectType<Actual>(value: Actual): {
  toBe<Expected>(...mismatch: Same<Actual, Expected> extends true ? [] : [actual: never]): void;
};
