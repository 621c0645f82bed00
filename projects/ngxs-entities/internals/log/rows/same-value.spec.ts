import { keepIfSame, looksSame, sameValue } from './same-value';

class Point {
  constructor(readonly x: number) {}
}
class Pixel extends Point {}
class Secret {
  readonly #value: number;
  constructor(value: number) {
    this.#value = value;
  }
  reveal() {
    return this.#value;
  }
}

function ring(name: string) {
  const node: any = { name };
  node.next = node;
  return node;
}

describe.each([sameValue, looksSame])('%p', (same) => {
  it.each<[string, unknown, unknown]>([
    ['NaN', NaN, NaN],
    ['nested copies', { a: [{ b: 1 }] }, { a: [{ b: 1 }] }],
    ['an undefined field and a missing one', { a: undefined }, {}],
    ['dates', new Date(1), new Date(1)],
    ['sets', new Set([1, { a: 1 }]), new Set([1, { a: 1 }])],
    ['maps', new Map([[1, { a: 1 }]]), new Map([[1, { a: 1 }]])],
    ['rings', ring('a'), ring('a')],
  ])('takes %s for equal', (_, a, b) => {
    expect([same(a, b), same(b, a)]).toEqual([true, true]);
  });

  it.each<[string, unknown, unknown]>([
    ['null and an object', null, {}],
    ['one more field', { a: 1 }, { a: 1, b: 2 }],
    ['a null field and a missing one', { a: null }, {}],
    ['dates', new Date(1), new Date(2)],
    ['a longer list', [1], [1, 2]],
    ['lists with one other item', [1, 2], [1, 3]],
    ['a list and a set', [1], new Set([1])],
    ['a list and an object', [], {}],
    ['maps', new Map([[1, 1]]), new Map([[1, 2]])],
    ['rings', ring('a'), ring('b')],
    ['instances with other fields', new Point(1), new Point(2)],
    ['instances of two classes', new Point(1), new Pixel(1)],
    ['an instance and a plain object', new Point(1), { x: 1 }],
    ['instances that show nothing', new Secret(1), new Secret(2)],
    ['instances with other text', /a/, /b/],
  ])('tells %s apart', (_, a, b) => {
    expect([same(a, b), same(b, a)]).toEqual([false, false]);
  });
});

it.each([[() => new Point(1)], [() => /a/]])(
  'only guesses that instances which show the same are equal: %#',
  (create) => {
    const [held, next] = [{ value: create() }, { value: create() }];
    expect([looksSame(held, next), sameValue(held, next)]).toEqual([true, false]);
    expect(keepIfSame(held, next)).toBe(next);
  },
);
