import { changedPaths, copyPaths, namedPaths } from './paths';

describe('copyPaths', () => {
  it('takes the values on its paths, and removes those that the source lacks', () => {
    const target = { a: 1, b: 1, gone: 1, in: { x: 1, y: 1 } };
    const source = { a: 2, b: 2, in: { x: 2, y: 2 } };
    const paths = [['a'], ['gone'], ['in', 'x']];
    expect(copyPaths<object>(target, source, paths)).toStrictEqual({
      a: 2,
      b: 1,
      in: { x: 2, y: 1 },
    });
  });

  it('returns the target itself if it has those values', () => {
    const target = { a: NaN, in: { x: 1 } };
    expect(copyPaths(target, { a: NaN, in: { x: 1 } }, [['a'], ['in', 'x'], ['none']])).toBe(
      target,
    );
  });

  it.each([[null], ['text'], [[7]]])('goes through %p as through an empty object', (value) => {
    const copy = copyPaths<object>({ in: value }, { in: { x: 1 } }, [['in', 'x']]);
    expect(copy).toStrictEqual({ in: { x: 1 } });
  });

  it('keeps the class of an entity', () => {
    class Todo {
      constructor(readonly title: string) {}
    }
    expect(copyPaths(new Todo('a'), { title: 'b' }, [['title']])).toStrictEqual(new Todo('b'));
  });
});

describe('changedPaths', () => {
  it('gives the longest paths that differ, through plain objects only', () => {
    const before = { same: [1], gone: 1, list: [1], in: { x: 1, y: 1 }, was: { x: 1 }, is: 1 };
    const after = { same: [1], list: [2], in: { x: 2, y: 1 }, was: 1, is: { x: 1 }, came: 1 };
    const paths = changedPaths(before, after).map((path) => path.join('.'));
    expect(paths).toEqual(['gone', 'list', 'in.x', 'was', 'is', 'came']);
  });
});

describe('an entity that refers to itself', () => {
  function ring(n: number) {
    const entity: any = { in: { n } };
    entity.self = entity;
    entity.in.self = entity.in;
    return entity;
  }
  const paths = [['in', 'n'], ['in', 'self'], ['self']];

  it('has changed paths that end where they would go round', () => {
    expect(changedPaths(ring(1), ring(2))).toEqual(paths);
  });

  it('has named paths that do too', () => {
    expect(namedPaths(ring(1), () => true)).toEqual(paths);
  });
});
