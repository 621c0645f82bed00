import { describe, EntityStateClass, Fields, isObject, Row } from 'ngxs-entities/internals';
import { CheckedField, FieldFor, fieldReader, ValueOf } from './field';
import { followRows } from './follow';
import { invalid } from './invalid';
import { joinedOrder, JoinedRows } from './joined-rows';
import { Link, LinkToMany, LinkToOne, References } from './links';
import { Rows } from './rows';
import { EntitySource, Source, sourceOf } from './source';
import { KeyedEntityView, RowIds, viewOf } from './view-of';

type RowOf<S> = S extends EntitySource<infer T> ? T : never;

type OneOrMany =
  { one: EntitySource<unknown>; many?: never } | { many: EntitySource<unknown>; one?: never };

/** Gives each `by` function its parameter: a row of `many` if there is one, and else a `T`. */
type LinksTo<T, Sources> = {
  [Name in keyof Sources]: {
    many?: Sources[Name];
    by: FieldFor<Sources[Name] extends EntitySource<infer Child> ? Child : T, RowIds>;
  };
};

type CheckedLinks<T, Links> = {
  [Name in keyof Links]: Links[Name] extends { one: EntitySource<unknown>; by: infer Given }
    ? { by: CheckedField<T, Given, RowIds> }
    : Links[Name] extends { many: infer S extends EntitySource<unknown>; by: infer Given }
      ? { by: CheckedField<RowOf<S>, Given, RowIds> }
      : unknown;
};

type OneOrList<Value, Target> = Value extends readonly unknown[] ? Target[] : Target | undefined;

type Linked<T, L> = L extends { many: infer S extends object }
  ? RowOf<S>[]
  : L extends { one: infer S; by: infer Given }
    ? | OneOrList<NonNullable<ValueOf<T, Given>>, RowOf<S>>
      | (ValueOf<T, Given> extends object ? never : undefined)
    : never;

/** A link takes the place of a field of its name. */
type Joined<T, Links> = T extends unknown
  ? ([keyof T & keyof Links] extends [never] ? T : Omit<T, keyof Links>) & {
      -readonly [Name in keyof Links]: Linked<T, Links[Name]>;
    }
  : never;

interface LinkPlan {
  readonly name: string;
  readonly source: Source<unknown>;
  create(left: Rows<unknown>, right: Rows<unknown>): Link;
}

function referenceReader(
  name: string,
  by: unknown,
  state: EntityStateClass,
): (row: Row<unknown>) => References {
  const read = fieldReader(by, `join "${name}" by`, state);
  const asText = (value: unknown, row: Row<unknown>): string | undefined => {
    if (typeof value === 'string') return value;
    if (value == null || Number.isNaN(value)) return undefined;
    if (['number', 'boolean', 'bigint'].includes(typeof value)) return `${value}`;
    const message = `Cannot join "${name}" by ${describe(value)}. Give an id or a list of ids`;
    throw invalid(message, state, row.id);
  };
  return (row) => {
    const value = read(row.entity);
    return Array.isArray(value)
      ? value.flatMap((item) => asText(item, row) ?? [])
      : asText(value, row);
  };
}

function planLink(name: string, link: unknown, state: EntityStateClass): LinkPlan {
  const { one, many, by } = isObject(link) ? link : ({} as Fields);
  if (!one === !many) {
    const message = `Cannot join "${name}". Give a source as either one or many. A class is undefined while its file is in a circular import`;
    throw invalid(message, state);
  }
  const source = sourceOf((one ?? many) as EntitySource<unknown>);
  const referencesOf = referenceReader(name, by, one ? state : source.state);
  return {
    name,
    source,
    create: (left, right) =>
      one
        ? new LinkToOne({ left, right }, referencesOf)
        : new LinkToMany(right, referencesOf, source.order),
  };
}

/**
 * A view of a source's rows, each with the rows that it refers to (`one`) or that refer to it
 * (`many`). A change costs work only for the rows that it affects. Make it once and keep it.
 *
 * @example
 * const orders = entityJoin(OrderState, {
 *   customer: { one: CustomerState, by: 'customerId' },
 *   lines: { many: LineState, by: 'orderId' },
 * });
 */
export function entityJoin<T, Sources, const Links extends Record<string, OneOrMany>>(
  source: EntitySource<T>,
  links: LinksTo<NoInfer<T>, Sources> & Links & NoInfer<CheckedLinks<T, Links>>,
): KeyedEntityView<Joined<T, Links>>;
export function entityJoin(source: EntitySource<unknown>, links: unknown): KeyedEntityView<Fields> {
  const left = sourceOf(source);
  const { state } = left;
  if (!isObject(links) || Array.isArray(links))
    throw invalid(`Cannot join ${describe(links)}. Give { name: { one, by } }`, state);
  const plans = Object.entries(links).map(([name, link]) => planLink(name, link, state));
  const sources = [left, ...plans.map((plan) => plan.source)];

  return viewOf<Fields>({
    state,
    spansStates: sources.some((other) => other.spansStates || other.state !== state),
    rows: followRows<unknown, Fields>(
      sources.map(({ rows }) => rows),
      ([rows, ...rights], previous) => {
        const created = plans.map(({ name, create }, at) => ({
          name,
          link: create(rows, rights[at]),
        }));
        return new JoinedRows(rows, created, previous);
      },
    ),
    order: joinedOrder(left.order),
  });
}
