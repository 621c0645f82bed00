import { DestroyRef, inject } from '@angular/core';

/** The injection context of the caller. Angular has no public way to ask whether there is one. */
export function callerContext(): DestroyRef | undefined {
  try {
    return inject(DestroyRef);
  } catch {
    return undefined;
  }
}

/** Calls `end` when the context is destroyed, unless the returned function is called first. */
export function endWith(context: DestroyRef | undefined, end: () => void): () => void {
  const release = context?.onDestroy(end);
  return () => {
    try {
      if (!context?.destroyed) {
        release?.();
      }
    } catch {
      // Angular 20.0 has no `destroyed`, and throws to say the same.
    }
  };
}
