import { EntityId } from 'ngxs-entities';
import {
  describe,
  isId,
  isPlainObject,
  parseEntity,
  StateSetup,
  withId,
} from 'ngxs-entities/internals';
import { invalidReply } from './sync-error';
import { lastSegment } from './transport/url-template';

export interface Identified<T> {
  readonly id: EntityId;
  readonly entity: T;
}

/** A list, or one page of it. */
export interface Page<T> {
  readonly rows: readonly Identified<T>[];
  readonly total?: number;
  /** What leads to the next page, for the transport. It is null after the last, and missing if unknown. */
  readonly next?: unknown;
  /** Whether the body seems to tell of more pages, although `read` did not. */
  readonly hintsAtMore?: boolean;
}

/** An answer to a write often has these, and they are not the entity's. */
const ENVELOPE = ['status', 'message', 'success', 'ok', 'code', 'result', 'error', 'data'];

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
export function mergedOver<T>(held: Partial<T>, reply: T, setup: StateSetup<T>): T {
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
  if (given === undefined && expected === undefined && (over || !setup.schema))
    throw refuse(lacksId);
  const checkDigits = (id: EntityId | undefined): void => {
    if (typeof id !== 'number' || Math.abs(id) <= Number.MAX_SAFE_INTEGER) return;
    throw refuse(
      `has the id ${id}, which is past 2^53 and has lost digits. Send and keep such ids as strings`,
    );
  };
  checkDigits(given);
  const entity = parseEntity(
    setup,
    (over ? mergedOver(over, reply as T, setup) : reply) as T,
    given,
  );
  const id = idIn(entity, setup);
  if (id === undefined) throw refuse(lacksId);
  // A schema may have made a number of a string.
  checkDigits(id);
  if (expected !== undefined && `${id}` !== `${expected}`)
    throw refuse(`has another entity, "${id}"`);
  return { id, entity };
}

/**
 * What the reply to a write says of its row. Without an id it may be a mere receipt, such as
 * `{ status: 'ok' }`, so it brings new fields only if it repeats one that was sent.
 */
export function fieldsIn<T>(
  reply: unknown,
  setup: StateSetup<T>,
  sent: Partial<T>,
  held?: Partial<T>,
): Partial<T> {
  if (kindOf(reply) !== 'an object') return {};
  const fields = Object.entries(reply as object);
  const isOwn = (name: string, of: object | undefined): boolean =>
    !ENVELOPE.includes(name) && name in (of ?? {});
  const echoes = fields.some(
    ([name, value]) => isOwn(name, sent) || Object.is(value, sent[name as keyof T]),
  );
  if (idIn(reply, setup) !== undefined) return reply as Partial<T>;
  const counts = (name: string): boolean =>
    echoes ? !ENVELOPE.includes(name) || name in { ...held, ...sent } : isOwn(name, held);
  return Object.fromEntries(fields.filter(([name]) => counts(name))) as Partial<T>;
}

/** The fields of a created row, with the id that its `Location` ends in. */
export function withLocatedId<T>(
  fields: Partial<T>,
  location: string,
  setup: StateSetup<T>,
  numeric: boolean,
): Partial<T> {
  let text: string;
  try {
    text = decodeURIComponent(lastSegment(location));
  } catch (cause) {
    throw invalidReply(
      `has a Location with no id in it: ${location}`,
      setup.state,
      undefined,
      cause,
    );
  }
  const isNumber = numeric && Number.isSafeInteger(+text) && `${+text}` === text;
  return text ? (withId<T>(fields, setup.idKey, isNumber ? +text : text) as Partial<T>) : fields;
}

/** A list that is answered by nothing is empty. */
export function pageIn<T>(reply: unknown, setup: StateSetup<T>): Page<T> {
  const {
    entities = reply ?? [],
    total,
    next,
    hintsAtMore,
  } = Object(reply) as Page<T> & { entities?: unknown };
  if (!Array.isArray(entities)) {
    const problem = `has ${kindOf(entities)} in place of a list. If it is an envelope, unwrap it with "read"`;
    throw invalidReply(problem, setup.state);
  }
  if (total != null && !(Number.isSafeInteger(total) && total >= 0))
    throw invalidReply(`has a total that is no count: ${describe(total)}`, setup.state);
  const rows = entities.map((item) => entityIn(item, setup));
  return {
    rows,
    total: total ?? undefined,
    next: next === '' || next === false ? null : next,
    hintsAtMore,
  };
}
