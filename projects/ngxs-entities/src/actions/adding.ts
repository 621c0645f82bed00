import {
  Context,
  EntityAction,
  EntityActionType,
  EntityId,
  EntityStateClass,
  ModelEdit,
  NewEntity,
  Payload,
  putRows,
  Replacement,
  setupOf,
} from 'ngxs-entities/internals';

/** What the `add` handler receives. */
export type EntityAddAction<T> = Payload<T | T[]> & { prepend?: boolean };

/** What the `createOrReplace` handler receives. */
export type EntityCreateOrReplaceAction<T> = Payload<T | T[]>;

export type OneOrMany<T> = T | readonly T[];

/**
 * Adds entities under the ids that the state's strategy gives them. A taken id is an error.
 *
 * @example store.dispatch(new Add(TodoState, { title: 'Milk', done: false }, { prepend: true }));
 */
export class Add<T, Generated extends PropertyKey = never> extends EntityAction<
  OneOrMany<NewEntity<T, Generated>>
> {
  /** Whether the entities go to the front, in payload order. */
  declare readonly prepend?: boolean;

  constructor(
    target: EntityStateClass<T, EntityId, Generated>,
    entities: NoInfer<OneOrMany<NewEntity<T, Generated>>>,
    options?: { prepend?: boolean },
  ) {
    super(target, EntityActionType.Add, entities);
    if (options?.prepend) this.prepend = true;
  }
}

/** Replaces each entity that the state holds, in its place, and adds the others. */
export class CreateOrReplace<T, Generated extends PropertyKey = never> extends EntityAction<
  OneOrMany<NewEntity<T, Generated>>
> {
  constructor(
    target: EntityStateClass<T, EntityId, Generated>,
    entities: NoInfer<OneOrMany<NewEntity<T, Generated>>>,
  ) {
    super(target, EntityActionType.CreateOrReplace, entities);
  }
}

/** Merges each partial into the entity with its id, or adds it if there is none. */
export class Upsert<T> extends EntityAction<OneOrMany<Partial<T>>> {
  constructor(target: EntityStateClass<T>, partials: NoInfer<OneOrMany<Partial<T>>>) {
    super(target, EntityActionType.Upsert, partials);
  }

  /** @internal */
  ɵhandle(context: Context, instance: object): void {
    const entities = this.payload as readonly object[];
    context.setState((model) =>
      putRows(new ModelEdit(model), { entities, ifTaken: 'merge' }, setupOf<unknown>(instance)),
    );
  }
}

/** Replaces the whole collection. The active id and the selection stay where their entities do. */
export class SetAll<T, Generated extends PropertyKey = never> extends EntityAction<
  readonly NewEntity<T, Generated>[]
> {
  constructor(
    target: EntityStateClass<T, EntityId, Generated>,
    entities: NoInfer<readonly NewEntity<T, Generated>[]>,
  ) {
    super(target, EntityActionType.SetAll, entities);
  }

  /** @internal */
  ɵhandle(context: Context, instance: object): void {
    const entities = this.payload as readonly object[];
    context.setState((model) =>
      putRows(new Replacement(model), { entities, ifTaken: 'replace' }, setupOf<unknown>(instance)),
    );
  }
}
