import { getActionTypeFromInstance } from '@ngxs/store';
import { Add, EntityId, Remove, Update, Updater } from 'ngxs-entities';
import { membersOf, Model, rowChanges, tableOf } from 'ngxs-entities/internals';
import { StoredFields } from './stored-fields';

/** After these the state holds the whole collection. The last is an action of `sync`. */
const REPLACING = ['setAll', 'removeAll', 'reset', 'fetchAll'];

function idsIn(selector: unknown): EntityId[] {
  return typeof selector === 'function' ? [] : ([selector].flat() as EntityId[]);
}

/** What was done to a state before its stored data arrived, and so must win over it. */
export class EarlyEdits<T> {
  readonly keys = new Set<string>();
  readonly fields = new Set<string>();
  /** Updates that named a row which had not loaded yet. */
  readonly updates: [id: EntityId, data: Updater<T>][] = [];
  replaced = false;
  wasReset = false;
  prepended = false;

  constructor(
    private model: Model<T>,
    private readonly stored: StoredFields,
    private readonly state: string,
  ) {}

  collect(model: Model<T>): void {
    const { added, updated, removed } = rowChanges(tableOf(this.model), tableOf(model));
    for (const { id } of [...added, ...updated.map(({ current }) => current), ...removed])
      this.keys.add(`${id}`);
    for (const name of this.stored.changedBetween(this.model, model)) this.fields.add(name);
    this.model = model;
  }

  /** Some actions mean more than they could do to the rows that were there. */
  noteSuccess(action: object): void {
    for (const member of membersOf(action)) this.noteOne(member);
  }

  private noteOne(action: unknown): void {
    const type = getActionTypeFromInstance(action) ?? '';
    const prefix = `[${this.state}] `;
    if (!type.startsWith(prefix)) return;

    const verb = type.slice(prefix.length);
    this.wasReset ||= verb === 'reset';
    if (REPLACING.includes(verb)) this.replaced = true;
    else if (action instanceof Add) this.prepended = !!action.prepend;
    else if (action instanceof Remove)
      for (const id of idsIn(action.payload)) this.keys.add(`${id}`);
    else if (action instanceof Update) {
      for (const id of new Set(idsIn(action.payload.selector))) {
        if (!this.keys.has(`${id}`)) this.updates.push([id, action.payload.data]);
      }
    }
  }
}
