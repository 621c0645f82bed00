import { Update, UpdateActive, UpdateAll } from 'ngxs-entities';
import { EntityLink, membersOf, Model, ModelEdit, tableOf } from 'ngxs-entities/internals';
import { Patch, patchBetween } from './patch';
import { revertPatch } from './revert-patch';

/** The writes of one action, oldest first. */
type Step<T> = Patch<T>[];

function mayRename(action: unknown): boolean {
  return membersOf(action).some((member) =>
    [Update, UpdateActive, UpdateAll].some((type) => member instanceof type),
  );
}

/** The undo and redo steps of one state. Redoing is undoing what the undo did. */
export class Timeline<T> {
  readonly past: Step<T>[] = [];
  readonly future: Step<T>[] = [];
  /** The action whose further writes join the last step. */
  private writing: unknown;

  constructor(
    private readonly link: EntityLink<T>,
    private readonly limit: number,
  ) {}

  record(action: unknown, before: Model<T>, after: Model<T>): void {
    const [from, to] = [tableOf(before), tableOf(after)];
    const patch = from !== to && patchBetween(from, to, mayRename(action));
    if (!patch) return;
    if (action === this.writing) this.past[this.past.length - 1].push(patch);
    else if (this.past.push([patch]) > this.limit) this.past.shift();
    this.writing = action;
    this.future.length = 0;
  }

  /** The same object may be dispatched again, and is then another step. */
  finish(action: unknown): void {
    if (action === this.writing) this.writing = undefined;
  }

  undo(): void {
    this.travel(this.past, this.future);
  }

  redo(): void {
    this.travel(this.future, this.past);
  }

  clear(): void {
    this.writing = undefined;
    this.past.length = this.future.length = 0;
  }

  private travel(from: Step<T>[], to: Step<T>[]): void {
    this.writing = undefined;
    this.link.writeBeneath({ kind: 'history' }, (model) => {
      // A step that remote changes have overtaken is passed over, so that the key does something.
      for (let step = from.pop(); step; step = from.pop()) {
        const edit = new ModelEdit<T>(model);
        const inverse = [...step].reverse().flatMap((patch) => {
          const before = edit.table.seal();
          revertPatch(edit, patch, this.link.setup);
          return patchBetween(before, edit.table.seal(), patch.mayRename) ?? [];
        });
        if (!inverse.length) continue;
        to.push(inverse);
        return edit.commit();
      }
      return model;
    });
  }
}
