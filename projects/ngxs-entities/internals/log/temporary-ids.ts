import type { StandardSchemaV1 } from '@standard-schema/spec';
import { cached } from '../model/cache';
import { IdKey, readId, withId } from '../model/id-key';
import { asArray, isObject, isPromise } from '../model/plain-object';
import { StateSetup } from '../model/state-setup';
import { EntityId } from '../table/table';

/** Temporary ids lie below this: far from any id that a server gives, and still safe integers. */
const HIGHEST = -9e15;
const COUNT = 7e12;

const STAND_INS = { number: [1], string: ['1', '00000000-0000-4000-8000-000000000000'] };

/** It is random, so no other page, tab or client has it. It spells a number, to suit either id type. */
export function newTemporaryId(): number {
  const [high, low] = crypto.getRandomValues(new Uint32Array(2));
  return HIGHEST - 1 - (((high >>> 11) * 2 ** 32 + low) % COUNT);
}

export function isTemporaryId(id: unknown): id is EntityId {
  if (typeof id !== 'number' && typeof id !== 'string') return false;
  return +id < HIGHEST && +id >= HIGHEST - COUNT;
}

/** The schema that each state declares, and the fields in which it has been made to pass our ids. */
const allowances = new WeakMap<object, { declared: unknown; keys: Set<unknown> }>();

type Result<T> = StandardSchemaV1.Result<T>;

/** The issues of a result that concern one field. */
function issuesOf<T>({ issues = [] }: Result<T>, key: IdKey<T>): StandardSchemaV1.Issue[] {
  return issues.filter(({ path = [] }) =>
    `${path.map((step) => String(isObject(step) ? step.key : step)).join('.')}.`.startsWith(
      `${String(key)}.`,
    ),
  );
}

/** Whether the declared schema takes this id, or one of its type that stands in for it. */
export function takesIdLike<T>(setup: StateSetup<T>, entity: Partial<T>, id: EntityId): boolean {
  const schema = (allowances.get(setup)?.declared ?? setup.schema) as StandardSchemaV1 | undefined;
  return [id, ...STAND_INS[typeof id as 'number']].some((candidate) => {
    const result = schema?.['~standard'].validate(withId(entity, setup.idKey, candidate));
    return !result || isPromise(result) || !issuesOf(result as Result<T>, setup.idKey).length;
  });
}

/**
 * Has a state's schema pass a temporary id in one field, or in its list, whatever its rule for that field. The
 * entity is parsed with an id that stands in, such as `example`, and then gets its own back.
 */
export function allowTemporaryIds<T>(
  setup: StateSetup<T>,
  key: IdKey<T>,
  example: () => EntityId | undefined,
): void {
  const rules = setup.schema?.['~standard'];
  const { keys } = cached(allowances, setup, () => ({ declared: setup.schema, keys: new Set() }));
  if (!rules || typeof key === 'function' || keys.has(key)) return;
  keys.add(key);

  const validate = (entity: unknown): Result<T> | Promise<Result<T>> => {
    const id = isObject(entity) ? readId(entity as Partial<T>, key) : undefined;
    if (!asArray(id).some(isTemporaryId)) return rules.validate(entity);
    const withValue = (holder: unknown, value: unknown): T =>
      withId<T>(holder as Partial<T>, key, value as EntityId);
    let others: StandardSchemaV1.Issue[] = [];
    for (const standIn of [undefined, example(), ...STAND_INS.number, ...STAND_INS.string]) {
      const swap = (one: unknown): unknown => (isTemporaryId(one) ? (standIn ?? one) : one);
      const result = rules.validate(withValue(entity, Array.isArray(id) ? id.map(swap) : swap(id)));
      if (isPromise(result)) return result;
      if (!result.issues) return { value: withValue(result.value, id) };
      const own = issuesOf(result, key);
      if (!own.length) return result;
      others = result.issues.filter((issue) => !own.includes(issue));
    }
    return others.length ? { issues: others } : { value: entity as T };
  };
  setup.schema = { '~standard': { version: 1, vendor: rules.vendor, validate } };
}
