import { z } from 'zod';
import { allowTemporaryIds, isTemporaryId, newTemporaryId, takesIdLike } from './temporary-ids';

const temporary = newTemporaryId();

/** The rules of a state whose `key` may hold temporary ids. */
function allowing(shape: z.ZodRawShape, key: string, example?: string) {
  const setup: any = { idKey: 'id', schema: z.object(shape) };
  allowTemporaryIds<any>(setup, key, () => example);
  const validate = (entity: unknown) => setup.schema['~standard'].validate(entity);
  const refused = (entity: unknown) =>
    validate(entity).issues?.map(({ path }: any) => path.join('.'));
  return { setup, validate, refused };
}

describe('a temporary id', () => {
  it('is a safe integer of its own, and is known as a number and as text', () => {
    const ids = Array.from({ length: 200 }, newTemporaryId);
    expect(new Set(ids).size).toBe(200);
    expect(ids.every((id) => Number.isSafeInteger(id) && isTemporaryId(id))).toBe(true);
    expect(isTemporaryId(`${temporary}`)).toBe(true);
  });

  it.each([[-1], [-9e15], [-1e16], ['a'], [null], [[temporary]]])('is not %p', (id) => {
    expect(isTemporaryId(id)).toBe(false);
  });
});

describe('a schema that allows temporary ids', () => {
  const title = z.string().trim();

  it.each([
    ['a positive number', z.number().positive(), undefined],
    ['digits', z.string().regex(/^\d$/), undefined],
    ['a UUID', z.uuid(), undefined],
    ['like that of a known row', z.string().startsWith('todo_'), 'todo_1'],
  ])('still parses the rest where an id must be %s', (_, id, example) => {
    const { validate } = allowing({ id, title }, 'id', example);
    expect(validate({ id: temporary, title: ' a ' })).toEqual({
      value: { id: temporary, title: 'a' },
    });
  });

  it('checks the other fields where no id can stand in, even one whose name begins alike', () => {
    const { refused } = allowing({ id: z.string().startsWith('todo_'), idea: title }, 'id');
    expect(refused({ id: temporary, idea: 'a' })).toBeUndefined();
    expect(refused({ id: temporary, idea: 7 })).toEqual(['idea']);
    expect(refused({ id: 'other', idea: 'a' })).toEqual(['id']);
    expect(refused(null)).toEqual(['']);
  });

  it('takes one in a list, beside real ids', () => {
    const { validate } = allowing({ tags: z.array(z.number().positive()), title }, 'tags');
    const tags = [5, temporary];
    expect(validate({ tags, title: ' a ' })).toEqual({ value: { tags, title: 'a' } });
  });

  it('is still asked as it was declared which type of id it takes', () => {
    const { setup } = allowing({ id: z.uuid(), title }, 'id');
    expect(takesIdLike(setup, {}, `${temporary}`)).toBe(true);
    expect(takesIdLike(setup, {}, temporary)).toBe(false);
  });
});
