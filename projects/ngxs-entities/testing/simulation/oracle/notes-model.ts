import { PATHS, Row, valueAt } from '../app/states';
import { Tab } from '../app/tab';
import { expectSame } from './violation';

const UNKNOWN = Symbol('unknown');

/** One write to a field of a note, to whether it `exists`, or to its `position`. */
interface Write {
  readonly value: unknown;
  readonly by?: Tab;
}
type Step = { id: number; key: string; before: Write; after: Write }[];

class History {
  readonly undo: Step[] = [];
  readonly redo: Step[] = [];
  readonly ids = new Set<number>();
  /** False once it is open to debate which steps the tab has, or what they hold. */
  certain = true;
}

/**
 * What the notes must be: each field holds the last value written to it, and an undo restores only
 * what nobody has written since. What depends on how soon a tab heard of another's write is unknown.
 */
export class NotesModel {
  private readonly notes = new Map<number, Record<string, Write>>();
  private readonly histories = new Map<Tab, History>();
  /** The writes that other tabs may not have heard of. */
  private unshared: { id: number; key: string; tab: string }[] = [];
  private order: number[] | undefined;

  get ids() {
    return [...this.notes.keys()];
  }

  /** Whether the note is there for this tab, now or as soon as it has loaded. */
  surelyExists(tab: Tab, id: number) {
    return this.notes.get(id)?.['exists'].value === true && this.isCurrent(tab, id, 'exists');
  }

  // Each of these is called just before its action is dispatched.

  add(tab: Tab, row: Row) {
    const fields = PATHS.map((path) => [path, { value: valueAt(row, path) }]);
    this.notes.set(row.id, {
      ...Object.fromEntries(fields),
      exists: { value: false },
      position: { value: 0 },
    });
    this.record(tab, [this.write(tab, row.id, 'exists', true)]);
  }

  update(tab: Tab, id: number, path: string, value: unknown) {
    const shown = tab.row('notes', id);
    if (!shown && this.isSurelyAbsent(tab, id)) return;
    if (valueAt(shown, path) === value) {
      // It outranks older writes, but need not make a step, and another tab's undo takes it for an echo.
      this.historyOf(tab).certain = false;
      this.unsettleOthers(tab, id);
    }
    const lands = shown ? this.notes.get(id)!['exists'].value === true : this.surelyExists(tab, id);
    if (!lands) this.historyOf(tab).certain = false;
    this.record(tab, [this.write(tab, id, path, lands ? value : UNKNOWN)]);
  }

  move(tab: Tab, id: number, index: number) {
    const rows = tab.rows('notes');
    const from = rows.findIndex((row) => row.id === id);
    if (from < 0 && !isLoading(tab)) return;
    if (from === Math.min(index, rows.length - 1)) this.historyOf(tab).certain = false;
    this.record(tab, [this.write(tab, id, 'position', index)]);
  }

  remove(tab: Tab, id: number) {
    const shown = tab.row('notes', id);
    if (!shown && !isLoading(tab)) {
      // It makes no step, but it outdates what other tabs have done to the note.
      this.unsettleOthers(tab, id);
      this.historyOf(tab).certain = false;
    }
    this.record(tab, [this.write(tab, id, 'exists', false)]);
  }

  reset(tab: Tab) {
    const shown = tab.rows('notes').map((row) => row.id);
    // It also outdates the other tabs' removals, of rows that this one no longer shows.
    for (const [other, history] of this.histories) if (other !== tab) history.certain = false;
    const unsure = this.ids.filter(
      (id) =>
        !shown.includes(id) &&
        (this.notes.get(id)!['exists'].value !== false || !this.isCurrent(tab, id)),
    );
    if (unsure.length || !shown.length) this.historyOf(tab).certain = false;
    this.record(
      tab,
      [...shown, ...unsure].map((id) => this.write(tab, id, 'exists', false)),
    );
  }

  /** Whether it is determined what an undo or redo in this tab does. */
  canPredictTravel(tab: Tab) {
    const { certain, ids } = this.historyOf(tab);
    const isKnown = (id: number) =>
      Object.values(this.notes.get(id)!).every(({ value }) => value !== UNKNOWN);
    return certain && [...ids].every((id) => this.isCurrent(tab, id) && isKnown(id));
  }

  travel(tab: Tab, direction: 'undo' | 'redo') {
    const history = this.historyOf(tab);
    history.certain = this.canPredictTravel(tab);
    if (!history.certain) return history.ids.forEach((id) => this.forget(tab, id));

    for (let step; (step = history[direction].pop());) {
      const left = step.filter(({ id, key, after }) => {
        const note = this.notes.get(id)!;
        return note[key] === after && (key === 'exists' || note['exists'].value);
      });
      if (!left.length) continue;
      const opposite = left.map(({ id, key, before }) => {
        const change = this.write(tab, id, key, before.value);
        // The tab is back at its own earlier write, so the step that made that one can be undone too.
        if (before.by === tab) change.after = this.notes.get(id)![key] = before;
        if (key === 'exists') this.unsettleOthers(tab, id);
        return change;
      });
      return void history[direction === 'undo' ? 'redo' : 'undo'].push(opposite);
    }
  }

  /** Called after each action. The order that a well informed tab shows is the one that must last. */
  acted(tab: Tab) {
    const informed = !isLoading(tab) && this.unshared.every((write) => write.tab === tab.name);
    this.order = informed ? tab.rows('notes').map((row) => row.id) : undefined;
  }

  /** The tab was killed before it had saved, so any write of its own may be lost. */
  lost(tab: Tab) {
    const own = this.unshared.filter((write) => write.tab === tab.name);
    for (const id of new Set(own.map((write) => write.id))) this.forget(tab, id);
    for (const history of this.histories.values()) history.certain = false;
    this.order = undefined;
  }

  /** Every tab has heard of every write. */
  shared() {
    this.unshared = [];
  }

  clearHistory() {
    this.histories.clear();
  }

  check(tab: Tab) {
    const rule = 'Notes hold the last write';
    for (const [id, note] of this.notes) {
      const row = tab.row('notes', id);
      if (note['exists'].value === UNKNOWN) continue;
      expectSame(rule, `whether ${tab.name} has note ${id}`, !!row, note['exists'].value);
      for (const path of row ? PATHS : [])
        if (note[path].value !== UNKNOWN)
          expectSame(
            rule,
            `${path} of note ${id} in ${tab.name}`,
            valueAt(row, path),
            note[path].value,
          );
    }
    if (this.order)
      expectSame(
        'Notes keep their order',
        `the order in ${tab.name}`,
        tab.rows('notes').map((row) => row.id),
        this.order,
      );
  }

  private write(tab: Tab, id: number, key: string, value: unknown) {
    const note = this.notes.get(id)!;
    const history = this.historyOf(tab);
    const isField = key !== 'exists' && key !== 'position';
    const informed =
      this.isCurrent(tab, id, isField ? key : undefined) && note[key].value !== UNKNOWN;
    // The edit of a field surely makes a step, even if it is not known what that step goes back to.
    const before = informed ? note[key] : { value: UNKNOWN };
    if (isLoading(tab) || !(informed || isField)) history.certain = false;
    if (!isField) this.unsettleMoves(tab);
    history.ids.add(id);
    this.unshared.push({ id, key, tab: tab.name });
    return { id, key, before, after: (note[key] = { value, by: tab }) as Write };
  }

  private record(tab: Tab, step: Step) {
    const history = this.historyOf(tab);
    history.undo.push(step);
    history.redo.length = 0;
  }

  private forget(tab: Tab, id: number) {
    for (const key of Object.keys(this.notes.get(id)!)) this.write(tab, id, key, UNKNOWN);
  }

  /** Whether anything is left of another tab's move depends on the rows around it. */
  private unsettleMoves(tab: Tab) {
    for (const [other, history] of this.histories) {
      const moved = [...history.undo, ...history.redo].flat().some(({ key }) => key === 'position');
      if (other !== tab && moved) history.certain = false;
    }
  }

  /** A row that is brought back may or may not count as written anew, field by field. */
  private unsettleOthers(tab: Tab, id: number) {
    for (const [other, history] of this.histories)
      if (other !== tab && history.ids.has(id)) history.certain = false;
  }

  /** An update of a note that may be on its way to the tab waits for it. */
  private isSurelyAbsent(tab: Tab, id: number) {
    return !isLoading(tab) && this.isCurrent(tab, id, 'exists');
  }

  /** Whether the tab has heard of every write to that note, or to that key of it. */
  private isCurrent(tab: Tab, id: number, key?: string) {
    return !this.unshared.some(
      (write) => write.id === id && write.key === (key ?? write.key) && write.tab !== tab.name,
    );
  }

  private historyOf(tab: Tab) {
    if (!this.histories.has(tab)) this.histories.set(tab, new History());
    return this.histories.get(tab)!;
  }
}

/** Storage fails only while a freeze holds up its opening. */
const isLoading = (tab: Tab) => ['loading', 'failed'].includes(tab.storageStatus('notes'));
