import { EntityId, NoSuchEntityError } from 'ngxs-entities';
import {
  asEntityError,
  checkId,
  checkObject,
  duplicateId,
  failure,
  located,
  parseEntity,
  pathIn,
  withId,
} from 'ngxs-entities/internals';
import { Observable } from 'rxjs';
import { Addressed } from './actions';
import { Edit, isAboutId, parseDraft, patched } from './pending/pending-row';
import { idIn, Identified } from './replies';
import { SyncContext } from './sync-context';
import { WriteQueue } from './write-queue';

/** Checks each write, so that a bad one is refused before anything is shown or sent. */
export class Writes<T> {
  constructor(
    private readonly context: SyncContext<T>,
    private readonly queue: WriteQueue<T>,
  ) {}

  create(action: { payload: Addressed & { entity: Partial<T> } }): Observable<void> {
    const { link, overlay, tables, progress } = this.context;
    const { setup } = link;
    const { entity, params } = action.payload;
    overlay.catchUp(link.model());
    checkObject(entity, 'An entity', setup.state);

    const given = idIn(entity, setup);
    const named = given !== undefined && !tables.temporaryIds.has(given);
    const body = named ? { ...entity } : this.withoutId(entity);
    const { id, entity: draft } = this.guard(given, () =>
      named ? this.namedDraft(body as T, given) : this.temporaryDraft(body as T),
    );
    if (tables.shown.has(id)) throw duplicateId(id, setup.state);

    return this.enqueue(id, { operation: 'create', body, params, entity: body, draft }, (row) =>
      progress.created.set(action, row),
    );
  }

  save(payload: Addressed & { id: EntityId; changes: Partial<T> }): Observable<void> {
    const { link, tables } = this.context;
    const { setup } = link;
    const { id, entity } = this.target(payload.id);
    checkObject(payload.changes, 'The changes', setup.state, id);

    // A whole row may be passed as the changes, its temporary id included.
    const given = idIn(payload.changes, setup);
    const { temporaryIds } = tables;
    const unsendable =
      temporaryIds.has(given) && `${temporaryIds.resolve(given ?? id)}` === `${id}`;
    const body = unsendable ? this.withoutId(payload.changes) : { ...payload.changes };
    if (entity) {
      const temporary = temporaryIds.has(id);
      const next = this.guard(id, () => patched(entity, body, { id, temporary }, setup));
      if (`${idIn(next, setup)}` !== `${idIn(entity, setup)}`)
        throw failure('INVALID_ARGUMENT', 'Save cannot change an id', setup.state, id);
    }
    return this.enqueue(id, { operation: 'save', body, params: payload.params, entity });
  }

  destroy({ id: given, params }: Addressed & { id: EntityId }): Observable<void> {
    const { id, entity } = this.target(given);
    return this.enqueue(id, { operation: 'destroy', params, entity });
  }

  private enqueue(
    id: EntityId,
    edit: Omit<Edit<T>, 'outcome'>,
    onQueued?: (row: { readonly id: EntityId }) => void,
  ): Observable<void> {
    const { requests } = this.context;
    this.guard(id, () => this.queue.prepare(id, edit));
    const outcome = requests.begin();
    this.queue.add(id, { ...edit, outcome }, onQueued);
    return outcome.result$;
  }

  /** The row that an id stands for now. It need not be held, unless the id is temporary. */
  private target(given: EntityId): { id: EntityId; entity: T | undefined } {
    const { link, overlay, tables } = this.context;
    const { state } = link.setup;
    overlay.catchUp(link.model());
    const id = tables.temporaryIds.resolve(checkId(given, state));
    const pending = tables.rows.get(`${id}`);
    if (tables.temporaryIds.has(id) && !pending)
      throw located(new NoSuchEntityError(id), state, id);
    const row = tables.shown.row(id) ?? tables.confirmed.row(id);
    return { id: row?.id ?? id, entity: row?.entity ?? pending?.edits[0]?.draft };
  }

  private namedDraft(given: T, id: EntityId): Identified<T> {
    const { setup } = this.context.link;
    const entity = parseEntity(setup, given, id);
    return { id: idIn(entity, setup) ?? id, entity };
  }

  /** The temporary id is a number if the ids held are, or if the schema will take no text. */
  private temporaryDraft(given: T): Identified<T> {
    const { link, tables } = this.context;
    const { setup } = link;
    const serial = tables.temporaryIds.next();
    const accepts = (id: EntityId): boolean => {
      try {
        parseEntity(setup, withId<T>(given as Partial<T>, setup.idKey, id));
        return true;
      } catch (error) {
        return !isAboutId(error, setup);
      }
    };
    const held = tables.confirmed.at(0)?.id;
    const numeric =
      held === undefined
        ? !accepts(`${serial}`) && (accepts(serial) || accepts(-serial))
        : typeof held === 'number';
    const id = numeric ? serial : `${serial}`;
    return { id, entity: parseDraft(given, id, setup) };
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
