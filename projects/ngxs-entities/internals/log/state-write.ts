import { Model } from '../model/entity-state-model';
import { follow, Step } from '../model/intent';
import { tableOf, withFields, withTable } from '../model/model-table';
import { pageAfter } from '../model/paging';
import { absorbStep } from './absorb-step';
import { LogEdit } from './log-edit';
import { isLocal, Origin, originOf } from './origin';
import { replayWaiting } from './replay-waiting';
import { Stamp } from './rows/stamp';
import { projectTables, showIn } from './show';
import { StateLog } from './state-log';
import { stepsBetween } from './steps-between';

function sameFields<T>(a: Model<T>, b: Model<T>): boolean {
  const keys = Object.keys(b) as (keyof Model<T>)[];
  return (
    keys.length === Object.keys(a).length &&
    keys.every((key) => key === 'entities' || key === 'ids' || Object.is(a[key], b[key]))
  );
}

/** One state's share of a commit, from the model that it began with to the one for the store. */
export class StateWrite<T> {
  /** What handlers start from: the visible model, or for a remote write that of the base. */
  readonly input: Model<T>;
  /** What handlers have made of it so far. The log has not seen it yet. */
  model: Model<T>;
  /** Fields to set at the very end. With these, the store always gets a new model. */
  fields?: Partial<Model<T>>;
  /** Missing for a state that has no log. */
  edit?: LogEdit<T>;
  private trail?: Step<T>[];

  constructor(
    readonly visible: Model<T>,
    log: StateLog<T> | undefined,
    private readonly origin: Origin | undefined,
  ) {
    this.input = log && !isLocal(origin) ? log.baseModel(visible) : visible;
    this.model = log ? follow(this.input) : visible;
    this.edit = log && new LogEdit(log, origin);
  }

  /** For a log that was started when the write was under way. */
  useLog(log: StateLog<T>): void {
    this.edit ??= new LogEdit(log, this.origin);
  }

  /** The steps that handlers have made. Once it has been asked, they must make no more. */
  steps(): Step<T>[] {
    const { edit, input, model, origin } = this;
    const isWritten = edit && model && model !== input;
    return (this.trail ??= isWritten
      ? stepsBetween(edit.log, input, model, origin?.kind === 'outside')
      : []);
  }

  /** Has the log take in those steps. From here on the commit cannot be refused. */
  absorb(report: (error: unknown) => void): void {
    const { edit } = this;
    if (!edit) return;
    const { log } = edit;
    const wasPlain =
      !log.pending.size && !edit.stale.size && log.visibleTable === tableOf(this.visible);
    let used: Stamp | undefined;
    for (const step of this.steps()) {
      // An event that waited in a batch is as old as its arrival. Two writes cannot share a stamp.
      const arrival = originOf(step.action)?.stamp;
      const stamp = arrival && arrival !== used ? arrival : log.clock.next();
      if (absorbStep(edit, step, stamp).length) used = arrival;
    }

    // Mostly the handler's own table is the result, and need not be made a second time.
    projectTables(
      edit,
      wasPlain && edit.exact && !log.pending.size ? tableOf(this.model) : undefined,
    );
    replayWaiting(edit, report);
  }

  /** The model to show. */
  finish(): Model<T> {
    const { edit, fields, visible } = this;
    let { model } = this;
    if (edit && model) {
      if (edit.stale.size) projectTables(edit);
      edit.log.retention.sweep();
      model = showIn(this.withVisibleUiState(model), edit);
      const isSame = tableOf(model) === tableOf(visible) && sameFields(visible, model);
      if (this.trail?.length && isSame) model = visible;
    }
    return fields ? withFields(model, fields) : model;
  }

  /** The model of the base has no temporary id and other pages, so these need putting back. */
  private withVisibleUiState(model: Model<T>): Model<T> {
    const { input, visible } = this;
    if (input === visible) return model;
    const fields: Partial<Model<T>> = {};
    if (model.active === input.active) fields.active = visible.active;
    if (model.pageIndex === pageAfter(input, tableOf(model).size))
      fields.pageIndex = visible.pageIndex;
    if (input.entitySelection !== visible.entitySelection) {
      const real = new Set(input.entitySelection);
      fields.entitySelection =
        model.entitySelection === input.entitySelection
          ? visible.entitySelection
          : (model.entitySelection ?? []).concat(
              visible.entitySelection?.filter((id) => !real.has(id)) ?? [],
            );
    }
    return withTable(model, tableOf(visible), fields);
  }
}
