import { storeWithHandler } from '../ngxs-store.mjs';

/** An NGXS dispatch whose handler does nothing. */
export function create() {
  return { dispatch: storeWithHandler({}, () => undefined).write };
}
