import { Store } from '@ngxs/store';
import { EntityId, EntityStateClass } from 'ngxs-entities';
import { asArray, Fields, isTemporaryId, sameId } from 'ngxs-entities/internals';
import { Create, Destroy, Save } from './actions';
import { dispatchWrite } from './dispatch-write';
import { Failure } from './failures';
import { Sessions, SyncSession } from './sync-session';

type Refused = [session: SyncSession<unknown>, failure: Failure<unknown>];

/** Retries and dismisses the refused writes of one store. */
export class RefusedWrites {
  constructor(
    private readonly store: Store,
    private readonly sessions: Sessions,
  ) {}

  retry(...[session, failure]: Refused): Promise<void> {
    const { store } = this;
    const target = { store, session, name: session.context.link.setup.state };
    // What the user had entered stays, if the write cannot even be queued.
    const queued = (): void => {
      session.writes.dismiss(failure);
      this.forEachDependent(failure, (...dependent) => void this.retry(...dependent));
    };
    return dispatchWrite(target, actionFor(session, failure), () => undefined, queued);
  }

  dismiss(...[session, failure]: Refused): void {
    session.writes.dismiss(failure);
    this.forEachDependent(failure, (...dependent) => this.dismiss(...dependent));
  }

  /** Those that were never sent, because they refer to the row that this one was to create. */
  private forEachDependent(
    { operation, id }: Failure<unknown>,
    act: (...one: Refused) => void,
  ): void {
    if (operation !== 'create' || !isTemporaryId(id)) return;
    for (const session of this.sessions.all()) {
      const { link, progress } = session.context;
      const fields = [...link.state.references.keys()];
      for (const other of [...progress.failures.all]) {
        if (other.error.code !== 'CREATE_FAILED' || !progress.failures.all.has(other)) continue;
        const references = fields.flatMap((name) => asArray((other.changes as Fields)?.[name]));
        if (
          [...references, ...Object.values(other.params ?? {})].some(
            (one) => isTemporaryId(one) && sameId(one, id),
          )
        )
          act(session, other);
      }
    }
  }
}

function actionFor(...[{ context, writes }, failure]: Refused): object {
  const { operation, id, changes = {}, params, error } = failure;
  const { setup, version } = context.link.state;
  const state = setup.stateClass as EntityStateClass<unknown, EntityId>;
  if (operation === 'destroy') return new Destroy<EntityId>(state, id, { params });
  if (operation === 'save') {
    // With the version that was refused, it would be refused again.
    const latest = error.code === 'CONFLICT' && version ? version.without(changes) : changes;
    return new Save<unknown, EntityId>(state, id, latest, { params });
  }
  const create = new Create<unknown, PropertyKey>(state, changes as never, { params });
  // Other rows may refer to it by this id.
  if (isTemporaryId(id)) writes.reserveId(create, id);
  return create;
}
