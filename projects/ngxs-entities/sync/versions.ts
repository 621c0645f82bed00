import { RecentMap, StateLog } from 'ngxs-entities/internals';
import { Write } from './sync-context';

/** Decides which value of the `version` field a save carries. */
export class Versions<T> {
  /** For each row: the versions between which only this tab's own writes have changed it. */
  private readonly own = new RecentMap<{ from: number; to: number }>();

  constructor(private readonly log: StateLog<T>) {}

  /**
   * Whether changes name a version that somebody else has since outdated. That one is sent as it is,
   * so that the server can refuse an edit of what the user has not seen.
   */
  isOutdated(key: string, changes: Partial<T>): boolean {
    const { version, base } = this.log;
    const [given, latest] = [version?.in(changes), version?.in(base.row(key)?.entity)];
    if (given === undefined || latest === undefined || given >= latest) return false;
    const run = this.own.get(key);
    return !run || run.to !== latest || given < run.from;
  }

  /** The body of a save, with the latest version that the server has confirmed. */
  bodyOf({ operation, id, body, keepsVersion }: Write<T>): Partial<T> | undefined {
    const { version, base } = this.log;
    const held = base.row(`${id}`)?.entity;
    if (operation !== 'save' || keepsVersion || version?.in(held) === undefined) return body;
    return { ...body, [version.name]: held?.[version.name as keyof T] } as Partial<T>;
  }

  /** Whether a row is held without its version, as after a create that was answered by an id alone. */
  isMissing(key: string): boolean {
    const { version, base } = this.log;
    const held = base.row(key)?.entity;
    return !!version && !!held && version.in(held) === undefined;
  }

  /** Notes a confirmed save. Says whether the version that it made is still unknown. */
  confirmed(key: string, sent: Partial<T> | undefined): boolean {
    const { version, base } = this.log;
    const [from, to] = [version?.in(sent), version?.in(base.row(key)?.entity)];
    if (from === undefined || to === undefined) return false;
    const run = this.own.get(key);
    this.own.set(key, { from: run?.to === from ? run.from : from, to });
    return to <= from;
  }
}
