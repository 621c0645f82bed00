import { EntityId } from 'ngxs-entities';
import { describe, isId, isPlainObject, parseEntity, StateSetup } from 'ngxs-entities/internals';
import { invalidReply } from './sync-error';
import { SyncPage } from './transport/backend';

export interface Identified<T> {
  readonly id: EntityId;
  readonly entity: T;
}

function kindOf(value: unknown): string {
  if (value == null) return 'nothing';
  if (Array.isArray(value)) return 'a list';
  return typeof value === 'object' ? 'an object' : `a ${typeof value}`;
}

/** The entity's id, if it has a valid one. An id function may throw on a partial entity. */
export function idIn<T>(entity: unknown, setup: StateSetup<T>): EntityId | undefined {
  try {
    const id = setup.idOf(entity as Partial<T>);
    return isId(id) ? id : undefined;
  } catch {
    return undefined;
  }
}

interface Expectation<T> {
  /** The id that was asked for. */
  readonly id?: EntityId;
  /** The reply to a write may leave fields out, which keep the values that they have here. */
  readonly over?: Partial<T>;
}

/** A reply's values stand as they are, but its nested objects are merged as `onUpdate` merges them. */
function mergedOver<T>(held: Partial<T>, reply: T, setup: StateSetup<T>): T {
  const nested = (Object.keys(reply as object) as (keyof T)[]).filter(
    (key) => isPlainObject(held[key]) && isPlainObject(reply[key]),
  );
  const pick = (source: Partial<T>): Partial<T> =>
    Object.fromEntries(nested.map((key) => [key, source[key]])) as Partial<T>;
  return { ...held, ...reply, ...(nested.length && pick(setup.merge(held as T, pick(reply)))) };
}

/** One entity of a reply, as the state's schema parses it. */
export function entityIn<T>(
  reply: unknown,
  setup: StateSetup<T>,
  { id: expected, over }: Expectation<T> = {},
): Identified<T> {
  const refuse = (problem: string): Error => invalidReply(problem, setup.state, expected);
  if (kindOf(reply) !== 'an object') throw refuse(`has ${kindOf(reply)} in place of an entity`);

  const given = idIn(reply, setup);
  const lacksId = 'has an entity without an id. If it is in an envelope, unwrap it with "read"';
  if (given === undefined && (over || !setup.schema)) throw refuse(lacksId);
  const entity = parseEntity(
    setup,
    (over ? mergedOver(over, reply as T, setup) : reply) as T,
    given,
  );
  const id = idIn(entity, setup);
  if (id === undefined) throw refuse(lacksId);
  if (expected !== undefined && `${id}` !== `${expected}`)
    throw refuse(`has another entity, "${id}"`);
  return { id, entity };
}

export function listIn<T>(reply: unknown, setup: StateSetup<T>): Identified<T>[] {
  if (Array.isArray(reply)) return reply.map((item) => entityIn(item, setup));
  const problem = `has ${kindOf(reply)} in place of a list. If it is an envelope, unwrap it with "read"`;
  throw invalidReply(problem, setup.state);
}

export function pageIn<T>(reply: unknown, setup: StateSetup<T>): SyncPage<Identified<T>> {
  const { entities = reply, total } = Object(reply) as { entities?: unknown; total?: number };
  if (total != null && !(Number.isSafeInteger(total) && total >= 0))
    throw invalidReply(`has a total that is no count: ${describe(total)}`, setup.state);
  return { entities: listIn(entities, setup), total: total ?? undefined };
}
