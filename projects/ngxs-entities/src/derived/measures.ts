import {
  buildTree,
  describe,
  EntityStateClass,
  isObject,
  Row,
  Tree,
} from 'ngxs-entities/internals';
import { ExactSum } from './exact-sum';
import { fieldReader } from './field';
import { invalid } from './invalid';
import { byKey } from './order-by';
import { BY_RANK, exchangeRow, RowOrder } from './row-order';

/** One total of one group. The rank tells equal values of different rows apart. */
export interface Tally {
  add(value: unknown, rank: number, times: 1 | -1): void;
  result(): unknown;
}

export interface Measure<T> {
  readonly name: string;
  /** A row's value, or `undefined` if the row has no share in this total. */
  read(row: Row<T>): unknown;
  createTally(): Tally;
}

class Sum implements Tally {
  private readonly sum = new ExactSum();
  private count = 0;

  constructor(private readonly kind: 'sum' | 'mean') {}

  add(value: number, _: number, times: 1 | -1): void {
    this.sum.add(value, times);
    this.count += times;
  }

  result(): number | undefined {
    if (this.kind === 'sum') return this.sum.value();
    return this.count ? this.sum.value() / this.count : undefined;
  }
}

/** Keeps all values in order, since the greatest may be the next to leave. */
class Greatest implements Tally {
  private tree: Tree<Row<unknown>> = buildTree<Row<unknown>>([]);

  constructor(private readonly order: RowOrder<unknown>) {}

  add(value: unknown, rank: number, times: 1 | -1): void {
    const row = { id: rank, rank, entity: value };
    const [leaving, coming] = times < 0 ? [row] : [undefined, row];
    this.tree = exchangeRow(this.tree, this.order, leaving, coming, this);
  }

  result(): unknown {
    return this.tree.size ? this.tree.last.entity : undefined;
  }
}

const KINDS = ['sum', 'mean', 'min', 'max'];

export function measureOf<T>(name: string, given: unknown, state: EntityStateClass): Measure<T> {
  if (name === 'id' || name === 'count')
    throw invalid(`Cannot name a total "${name}", which every row of totals has`, state);
  const entries = isObject(given) ? Object.entries(given) : [];
  if (entries.length !== 1 || !KINDS.includes(entries[0][0]))
    throw invalid(`Cannot total "${name}". Give exactly one of ${KINDS.join(', ')}`, state);
  const [[kind, field]] = entries;
  const read = fieldReader<T>(field, `take the ${kind} of`, state);

  if (kind === 'min' || kind === 'max') {
    const direction = kind === 'max' ? 'asc' : 'desc';
    const order = byKey({ key: (value: unknown) => value, direction }, BY_RANK, state, name);
    return {
      name,
      read({ id, rank, entity }) {
        const value = read(entity);
        return order.keyOf({ id, rank, entity: value }) === undefined ? undefined : value;
      },
      createTally: () => new Greatest(order),
    };
  }
  return {
    name,
    read({ id, entity }) {
      const value = read(entity);
      if (value == null || Number.isNaN(value)) return undefined;
      if (typeof value === 'number') return value;
      const message = `Cannot take the ${kind} of ${typeof value} ${describe(value)} for "${name}". Give a function that returns a number`;
      throw invalid(message, state, id);
    },
    createTally: () => new Sum(kind as 'sum' | 'mean'),
  };
}
