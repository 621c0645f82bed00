import { EntityId, NoSuchEntityError } from 'ngxs-entities';
import {
  asEntityError,
  checkId,
  checkObject,
  Commit,
  duplicateId,
  failure,
  isTemporaryId,
  located,
  newTemporaryId,
  parseEntity,
  patched,
  PendingOperation,
  ServerPort,
  ServerRequest,
  takesIdLike,
  withId,
} from 'ngxs-entities/internals';
import { Observable } from 'rxjs';
import { withoutId, withoutUndefined } from './bodies';
import { SyncFailure } from './failures';
import { idIn } from './replies';
import { Sender } from './sender';
import { SERVER, SyncContext, Write } from './sync-context';
import { newOutcome } from './transport/outcome';

type Checked<T> = Omit<Write<T>, 'outcome'> & { readonly pending: PendingOperation<T> };
type Request<T> = Omit<ServerRequest<T>, 'id'> & { readonly id?: EntityId };

/** Checks each write, so that a bad one is refused before anything is shown or sent. */
export class Writes<T> implements ServerPort<T> {
  private readonly reserved = new WeakMap<object, EntityId>();
  /** Whether the app has created an entity with an id of its own. */
  private hasOwnIds = false;

  constructor(
    private readonly context: SyncContext<T>,
    private readonly sender: Sender<T>,
    private readonly options: { optimistic: boolean; idType?: 'number' | 'string' },
  ) {}

  /** Handles a `Create`, `Save` or `Destroy`. */
  handle(action: object, request: Request<T>): Observable<void> {
    const { link, progress } = this.context;
    const queue = this.prepare({ id: this.reserved.get(action), ...request });
    this.reserved.delete(action);
    let write: Write<T> | undefined;
    link.log.commit({ origin: SERVER }, (commit) =>
      progress.queued.set(action, (write = queue(commit))),
    );
    return (write as Write<T>).outcome.result$;
  }

  prepare(request: Request<T>): (commit: Commit) => Write<T> {
    const { operation } = request;
    const asGiven =
      operation === 'create'
        ? this.create(request)
        : operation === 'save'
          ? this.save(request)
          : this.destroy(request);
    const { requests, offline } = this.context;
    const checked = offline?.admit(asGiven) ?? asGiven;
    this.guard(checked.id, () => requests.prepare(this.sender.callFor(checked)));
    return (commit) => {
      const pending = this.options.optimistic
        ? checked.pending
        : { ...checked.pending, hidden: true };
      // A stored write may wait for days, and the app must become stable meanwhile.
      const write = { ...checked, pending, outcome: offline ? newOutcome() : requests.begin() };
      this.sender.add(commit, write);
      return write;
    };
  }

  /** The id that the row of a `Create` will have, which NGXS may not handle at once. */
  reserveId(action: { payload: { entity: Partial<T> } }, former?: EntityId): EntityId {
    const { entity } = action.payload;
    const id = this.ownIdIn(entity) ?? former ?? this.temporaryIdFor(entity);
    this.reserved.set(action, id);
    return id;
  }

  idForReturn(id: EntityId, entity: T): EntityId {
    // A field of another name is a natural key, which the server cannot make up.
    const isServers =
      !this.hasOwnIds && ['id', '_id'].includes(this.context.link.setup.idKey as string);
    return isServers || isTemporaryId(id) ? this.temporaryIdFor(entity as Partial<T>) : id;
  }

  dismiss(refused: SyncFailure<T, EntityId>): void {
    const { link, progress } = this.context;
    const commit = (): void =>
      link.commit(SERVER, () => {
        progress.failures.delete(refused);
        return link.model().error === refused.error ? { error: undefined } : {};
      });
    link.act('dismiss', { operation: refused.operation, id: refused.id }, commit);
  }

  private create({ id: reserved, body: entity = null as never, params }: Request<T>): Checked<T> {
    const { setup, state } = this.context.link;
    checkObject(entity, 'An entity', setup.state);
    const own = this.ownIdIn(entity);
    const body = own === undefined ? withoutId(entity, setup) : { ...entity };
    const given = own ?? reserved ?? this.temporaryIdFor(body);
    const draft = this.guard(own, () =>
      parseEntity(setup, withId<T>(body, setup.idKey, given), own),
    );
    // A schema may trim or coerce an id of the entity's own.
    const id = own === undefined ? given : (idIn(draft, setup) ?? own);
    if (state.visibleTable.has(id)) throw duplicateId(id, setup.state);
    this.hasOwnIds ||= own !== undefined;
    return {
      operation: 'create',
      id,
      body,
      params,
      entity: body,
      pending: { type: 'create', entity: draft },
    };
  }

  private save({ id: given, body: changes = null as never, params }: Request<T>): Checked<T> {
    const { setup, state } = this.context.link;
    const { id, entity } = this.target(given);
    checkObject(changes, 'The changes', setup.state, id);

    // A whole row may be passed as the changes, its temporary id included.
    const named = idIn(changes, setup);
    const unsendable = isTemporaryId(named) && `${state.resolve(named)}` === `${id}`;
    const body = withoutUndefined(unsendable ? withoutId(changes, setup) : changes);
    if (entity) {
      const next = this.guard(id, () => patched(setup, id, entity, body));
      if (`${idIn(next, setup)}` !== `${idIn(entity, setup)}`)
        throw failure('INVALID_ARGUMENT', 'Save cannot change an id', setup.state, id);
    }
    const keepsVersion = this.sender.versions.isOutdated(`${id}`, body);
    return {
      operation: 'save',
      id,
      body,
      params,
      entity,
      keepsVersion,
      pending: { type: 'patch', changes: body },
    };
  }

  private destroy({ id: given, params }: Request<T>): Checked<T> {
    const { id, entity } = this.target(given);
    this.context.link.state.checkRemoval?.(id);
    return {
      operation: 'destroy',
      id,
      params,
      entity,
      pending: { type: 'delete', destroys: true },
    };
  }

  /** The row that an id stands for now. It need not be held, unless the id is temporary. */
  private target(given: EntityId | undefined): { id: EntityId; entity: T | undefined } {
    const { link, progress } = this.context;
    const { setup, state } = link;
    const id = state.resolve(checkId(given, setup.state));
    if (isTemporaryId(id) && !progress.queues.has(`${id}`))
      throw located(new NoSuchEntityError(id), setup.state, id);
    const row = state.visibleTable.row(id) ?? state.rowOf(`${id}`);
    return { id: row?.id ?? id, entity: row?.entity };
  }

  private ownIdIn(entity: Partial<T>): EntityId | undefined {
    const id = idIn(entity, this.context.link.setup);
    return isTemporaryId(id) ? undefined : id;
  }

  /** Without `idType`, it is a number if the ids held are, or if the schema will take no text. */
  private temporaryIdFor(entity: Partial<T>): EntityId {
    const { setup, state } = this.context.link;
    const serial = newTemporaryId();
    const held = state.baseTable.at(0)?.id;
    const type = this.options.idType ?? typeof held;
    const takes = (id: EntityId): boolean =>
      this.guard(undefined, () => takesIdLike(setup, entity ?? {}, id));
    const numeric = type === 'undefined' ? !takes(`${serial}`) && takes(serial) : type === 'number';
    return numeric ? serial : `${serial}`;
  }

  private guard<V>(id: EntityId | undefined, work: () => V): V {
    try {
      return work();
    } catch (cause) {
      throw asEntityError(cause, this.context.link.setup.state, id);
    }
  }
}
