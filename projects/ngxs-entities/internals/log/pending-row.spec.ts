import { deepMerge } from 'ngxs-entities';
import { z } from 'zod';
import { loggedStore } from '../testing/logged-store';

const patch = (changes: object) => ({ type: 'patch', changes });

describe('the pending operations of a row', () => {
  it('are each replayed while they are few', () => {
    const onUpdate = (row: any, { n }: any) => ({ ...row, n: row.n + n });
    const { pend, rows } = loggedStore([{ id: 1, n: 0 }], { onUpdate });
    for (let count = 0; count < 32; count++) pend(1, patch({ n: 1 }));
    expect(rows()).toEqual([{ id: 1, n: 32 }]);
  });

  it('cost one merge for each shape when they are many, and all show', () => {
    const onUpdate = jest.fn(deepMerge);
    const { pend, rows } = loggedStore([{ id: 1, p: {} }], { onUpdate });
    pend(1, patch({ p: { a: 'a' } }));
    pend(1, patch({ p: { b: 'b' } }));
    pend(1, { type: 'derive', change: (row: any) => ({ ...row, x: 1 }) });
    pend(1, { type: 'derive', change: (row: any) => ({ ...row, y: 1 }) });
    for (let n = 0; n < 100; n++) pend(1, patch({ n }));
    onUpdate.mockClear();
    pend(1, patch({ n: 'last' }));
    expect(rows()).toEqual([{ id: 1, p: { a: 'a', b: 'b' }, x: 1, y: 1, n: 'last' }]);
    expect(onUpdate).toHaveBeenCalledTimes(3);
  });

  it('lose just the one that is refused when they are many', () => {
    const { pend, rows } = loggedStore([{ id: 1 }]);
    const refuseTitle = pend(1, patch({ title: 'refused' }));
    const [refuseFirst] = Array.from({ length: 100 }, (_, n) => pend(1, patch({ n })));
    refuseTitle();
    refuseFirst();
    expect(rows()).toEqual([{ id: 1, n: 99 }]);
  });

  it('skip a patch that no longer fits the schema', () => {
    const schema = z
      .object({ id: z.number(), min: z.number(), max: z.number() })
      .refine(({ min, max }) => min <= max);
    const { pend, apply, rows } = loggedStore([{ id: 1, min: 0, max: 9 }], { schema });
    pend(1, patch({ min: 5 }));
    apply({ type: 'put', id: 1, entity: { id: 1, min: 0, max: 3 } });
    expect(rows()).toEqual([{ id: 1, min: 0, max: 3 }]);
  });

  it('destroy it only by a delete of its own', () => {
    const { pend, log } = loggedStore([{ id: 1 }]);
    const isDestroying = () => log.pending.get('1')!.isDestroying;
    pend(1, patch({ n: 1 }));
    pend(1, { type: 'delete' });
    expect(isDestroying()).toBe(false);
    pend(1, { type: 'delete', destroys: true });
    expect(isDestroying()).toBe(true);
  });
});
