import { EntityLink, Model, ModelChange } from 'ngxs-entities/internals';
import { map, Observable } from 'rxjs';

/** Each change without the pending server writes, lest undo bring back one that was refused. */
export function confirmedChanges<T>(link: EntityLink<T>): Observable<ModelChange<T>> {
  let latest: Model<T> | undefined = link.confirmed();
  return link.changes$.pipe(
    map((change) => {
      const before = latest;
      // Only the newest model has a known confirmed side, and NGXS may deliver an older one.
      const after = (latest = change.after === link.model() ? link.confirmed() : undefined);
      return before && after ? { ...change, before, after } : change;
    }),
  );
}
