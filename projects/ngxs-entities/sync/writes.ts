import { EntityId, NoSuchEntityError } from 'ngxs-entities';
import {
  asEntityError,
  checkId,
  checkObject,
  duplicateId,
  failure,
  isTemporaryId,
  located,
  newTemporaryId,
  parseEntity,
  patched,
  pathIn,
  PendingOperation,
  takesIdLike,
  withId,
} from 'ngxs-entities/internals';
import { Observable } from 'rxjs';
import { Addressed } from './actions';
import { idIn, Identified } from './replies';
import { SyncContext, Write } from './sync-context';
import { WriteQueue } from './write-queue';

/** Checks each write, so that a bad one is refused before anything is shown or sent. */
export class Writes<T> {
  constructor(
    private readonly context: SyncContext<T>,
    private readonly queue: WriteQueue<T>,
    private readonly optimistic: boolean,
  ) {}

  create(action: { payload: Addressed & { entity: Partial<T> } }): Observable<void> {
    const { link, progress } = this.context;
    const { setup } = link;
    const { entity, params } = action.payload;
    checkObject(entity, 'An entity', setup.state);

    const given = idIn(entity, setup);
    const named = given !== undefined && !isTemporaryId(given);
    const body = named ? { ...entity } : this.withoutId(entity);
    const { id, entity: draft } = this.guard(given, () =>
      named ? this.namedDraft(body as T, given as EntityId) : this.temporaryDraft(body),
    );
    if (link.state.visibleTable.has(id)) throw duplicateId(id, setup.state);

    const request = { operation: 'create', id, body, params, entity: body } as const;
    const write = this.writeOf(request, { type: 'create', entity: draft });
    progress.created.set(action, write);
    return this.enqueue(write);
  }

  save(payload: Addressed & { id: EntityId; changes: Partial<T> }): Observable<void> {
    const { setup, state } = this.context.link;
    const { changes, params } = payload;
    const { id, entity } = this.target(payload.id);
    checkObject(changes, 'The changes', setup.state, id);

    // A whole row may be passed as the changes, its temporary id included.
    const given = idIn(changes, setup);
    const unsendable = isTemporaryId(given) && `${state.resolve(given)}` === `${id}`;
    const body = unsendable ? this.withoutId(changes) : { ...changes };
    if (entity) {
      const next = this.guard(id, () => patched(setup, id, entity, body));
      if (`${idIn(next, setup)}` !== `${idIn(entity, setup)}`)
        throw failure('INVALID_ARGUMENT', 'Save cannot change an id', setup.state, id);
    }
    const request = { operation: 'save', id, body, params, entity } as const;
    return this.enqueue(this.writeOf(request, { type: 'patch', changes: body }));
  }

  destroy({ id, params }: Addressed & { id: EntityId }): Observable<void> {
    const request = { operation: 'destroy', ...this.target(id), params } as const;
    this.context.link.state.checkRemoval?.(request.id);
    return this.enqueue(this.writeOf(request, { type: 'delete', destroys: true }));
  }

  private writeOf(request: Omit<Write<T>, 'outcome'>, shown: PendingOperation<T>): Write<T> {
    this.guard(request.id, () => this.queue.prepare(request));
    const pending = this.optimistic ? shown : { ...shown, hidden: true };
    return { ...request, pending, outcome: this.context.requests.begin() };
  }

  private enqueue(write: Write<T>): Observable<void> {
    this.queue.add(write);
    return write.outcome.result$;
  }

  /** The row that an id stands for now. It need not be held, unless the id is temporary. */
  private target(given: EntityId): { id: EntityId; entity: T | undefined } {
    const { link, progress } = this.context;
    const { setup, state } = link;
    const id = state.resolve(checkId(given, setup.state));
    if (isTemporaryId(id) && !progress.queues.has(`${id}`))
      throw located(new NoSuchEntityError(id), setup.state, id);
    const row = state.visibleTable.row(id) ?? state.rowOf(`${id}`);
    return { id: row?.id ?? id, entity: row?.entity };
  }

  private namedDraft(given: T, id: EntityId): Identified<T> {
    const { setup } = this.context.link;
    const entity = parseEntity(setup, given, id);
    return { id: idIn(entity, setup) ?? id, entity };
  }

  /** The temporary id is a number if the ids held are, or if the schema will take no text. */
  private temporaryDraft(given: Partial<T>): Identified<T> {
    const { setup, state } = this.context.link;
    const serial = newTemporaryId();
    const held = state.baseTable.at(0)?.id;
    const numeric =
      held === undefined
        ? !takesIdLike(setup, given, `${serial}`) && takesIdLike(setup, given, serial)
        : typeof held === 'number';
    const id = numeric ? serial : `${serial}`;
    return { id, entity: parseEntity(setup, withId<T>(given, setup.idKey, id)) };
  }

  private withoutId(entity: Partial<T>): Partial<T> {
    const { idKey } = this.context.link.setup;
    const without = (holder: object, [step, ...rest]: PropertyKey[]): object => {
      const { [step]: inner, ...others } = holder as Record<PropertyKey, unknown>;
      return rest.length && inner ? { ...others, [step]: without(inner, rest) } : others;
    };
    if (typeof idKey === 'function') return { ...entity };
    return without(entity, pathIn(entity, idKey) ?? [idKey]);
  }

  private guard<V>(id: EntityId | undefined, work: () => V): V {
    try {
      return work();
    } catch (cause) {
      throw asEntityError(cause, this.context.link.setup.state, id);
    }
  }
}
