import {
  activeRow,
  Contents,
  contentsOf,
  Dictionary,
  dictionaryOf,
  EntityId,
  entityLister,
  EntityStateClass,
  memoize,
  modelSelector,
  oneFor,
  pagingOf,
  Reader,
  Row,
  StateSelector,
  tableOf,
} from 'ngxs-entities/internals';
import { selectorMakers } from './selector-makers';

/** The selectors that are static members of every `EntityState`. */
export interface StaticSelectors<T, Id> {
  /** Every entity, in collection order. Each change costs O(n). */
  readonly entities: StateSelector<T[]>;
  /** The ids as strings, in collection order. */
  readonly keys: StateSelector<string[]>;
  /** The entities by id. Each change costs O(n), and far more than for `entities`. */
  readonly entitiesMap: StateSelector<Dictionary<T>>;
  readonly size: StateSelector<number>;
  readonly active: StateSelector<T | undefined>;
  readonly activeId: StateSelector<Id | undefined>;
  /** The entities of the current page. */
  readonly paginatedEntities: StateSelector<T[]>;
  /** The entity at a position, from 0. */
  nthEntity(index: number): StateSelector<T | undefined>;
  /** The last entity in collection order. */
  readonly latest: StateSelector<T | undefined>;
  readonly latestId: StateSelector<Id | undefined>;
  readonly loading: StateSelector<boolean>;
  readonly error: StateSelector<Error | undefined>;
  readonly lastUpdated: StateSelector<Date>;
  /** Milliseconds since `lastUpdated`. Each access gives a new selector, which reads the clock anew. */
  readonly age: StateSelector<number>;
}

type Read<R> = Reader<unknown, R>;

const whole: Read<unknown> = (model) => model;
const timeOf: Read<number> = (model) => model?.lastUpdated ?? 0;

/** Stays the same while the dictionary's keys do. */
const keysKey: Read<unknown> = (model) => {
  const contents = contentsOf(model);
  return contents.unlisted.size ? contents : contents.table.index;
};

function placeAt(contents: Contents<unknown>, index: number): Row<unknown> | undefined {
  return Number.isSafeInteger(index) && index >= 0
    ? contents.slice(index, index + 1)[0]
    : undefined;
}

const lastPlace: Read<Row<unknown> | undefined> = (model) => {
  const contents = contentsOf(model);
  return placeAt(contents, contents.places - 1);
};

export const staticSelectors = /* @__PURE__ */ oneFor(
  (state: EntityStateClass): StaticSelectors<unknown, EntityId> => {
    const { plain, list } = selectorMakers<unknown>(state);
    const nth: StateSelector<unknown>[] = [];

    return {
      entities: modelSelector(state, () => {
        const listOf = entityLister<unknown>();
        return (model) => listOf(tableOf(model));
      }),
      keys: list(keysKey, (model) =>
        contentsOf(model)
          .rows()
          .map((row) => `${row.id}`),
      ),
      entitiesMap: plain((model) => dictionaryOf(contentsOf(model))),
      size: plain((model) => tableOf(model).size + contentsOf(model).unlisted.size),
      active: plain((model) => activeRow(model)?.entity),
      activeId: plain((model) => model?.active),
      paginatedEntities: list(whole, (model) => {
        const { pageIndex, pageSize } = pagingOf(model);
        return contentsOf(model).entities(pageIndex * pageSize, (pageIndex + 1) * pageSize);
      }),
      nthEntity: (index) =>
        (nth[index] ??= plain((model) => placeAt(contentsOf(model), index)?.entity)),
      latest: plain((model) => lastPlace(model)?.entity),
      latestId: plain((model) => lastPlace(model)?.id),
      loading: plain((model) => model?.loading ?? false),
      error: plain((model) => model?.error),
      lastUpdated: modelSelector(state, () => memoize(timeOf, (model) => new Date(timeOf(model)))),
      get age() {
        return modelSelector(state, () => memoize(whole, (model) => Date.now() - timeOf(model)));
      },
    };
  },
) as (state: object) => StaticSelectors<unknown, EntityId>;
