import { Patch, Put } from './operation';
import { mapStamps, stampAt } from './rows/path-stamps';
import { LiveRow } from './rows/row-version';
import { Stamp } from './rows/stamp';

/** The field of an entity that only rises, and so orders its values better than any clock. */
export class VersionField<T> {
  constructor(readonly name: string) {}

  /** The version as a number, if the entity has a number, a Date or an ISO time there. */
  in(entity: Partial<T> | undefined): number | undefined {
    const value: unknown = entity?.[this.name as keyof T];
    if (value == null || value === '') return undefined;
    const version = typeof value === 'string' && isNaN(+value) ? timeOf(value) : Number(value);
    return Number.isFinite(version) ? version : undefined;
  }

  /** The version that a write was sent with is not that of the row after it. */
  without(changes: Partial<T>): Partial<T> {
    return Object.fromEntries(
      Object.entries(changes).filter(([name]) => name !== this.name),
    ) as Partial<T>;
  }

  /** A row that was declared or stored without versioned stamps takes them from its entity. */
  stamped(row: LiveRow<T>): LiveRow<T> {
    const { values = {} } = row.stamps;
    const version = this.in(row.entity);
    if (version === undefined || stampAt(values, [])?.version !== undefined) return row;
    const versioned = mapStamps(values, (stamp) => ({ ...stamp, version }));
    return { ...row, stamps: { ...row.stamps, values: versioned } };
  }

  /**
   * The stamp of an operation's values. One that is local, or that names no version, is never below
   * the row's own, and so goes by the clock.
   */
  stampOf(
    operation: Put<T> | Patch<T>,
    held: LiveRow<T> | undefined,
    stamp: Stamp,
    local: boolean,
  ): Stamp {
    const isNamed = operation.type === 'put' || operation.paths.some(([key]) => key === this.name);
    const given = isNamed ? this.in(operation.entity) : undefined;
    const own = stampAt(held?.stamps.values, [])?.version;
    const version =
      given === undefined || (local && own !== undefined && own > given) ? own : given;
    return version === undefined ? stamp : { ...stamp, version };
  }
}

/** With the microseconds that databases keep and `Date` does not. */
function timeOf(iso: string): number {
  return Date.parse(iso) + Number(`0.${/\.\d{3}(\d{1,3})/.exec(iso)?.[1] ?? 0}`);
}
