import { SetAll, Update } from 'ngxs-entities';
import { at, loggedStore } from '../testing/logged-store';
import { postpone } from './postpone';

const put = (entity: any) => ({ type: 'put', id: entity.id, entity });

/** Has a log meet stamps that are a day ahead, and gives one of them. */
function meetFuture({ log, commit }: ReturnType<typeof loggedStore>) {
  const future = at((Date.now() + 86_400_000) * 1000);
  log.clock.observe(future);
  expect(commit(postpone, 'storage').clockJumped).toBe(true);
  return future;
}

describe('after stamps from the future', () => {
  it('a SetAll of this page is later than those', () => {
    const logged = loggedStore();
    const { S, run, apply, log, rows } = logged;
    log.clock.hold();
    run(new SetAll(S, [{ id: 1, n: 'ours' }]));
    const future = meetFuture(logged);
    apply(put({ id: 1, n: 'stored' }), future);
    apply(put({ id: 2 }), future);
    expect(rows()).toEqual([{ id: 1, n: 'ours' }]);
  });

  it('an update still waits for a stored row', () => {
    const logged = loggedStore();
    logged.log.retention.awaitsStorage = true;
    logged.run(new Update(logged.S, 1, { n: 'ours' }));
    logged.apply(put({ id: 1, n: 'stored' }), meetFuture(logged));
    expect(logged.rows()).toEqual([{ id: 1, n: 'ours' }]);
  });

  it('declared rows are still older than anything, and are not stored', () => {
    const logged = loggedStore([{ id: 1, n: 'declared' }]);
    const future = meetFuture(logged);
    expect(logged.edits.at(-1)!.changes.size).toBe(0);
    logged.apply(put({ id: 1, n: 'stored' }), future);
    expect(logged.rows()).toEqual([{ id: 1, n: 'stored' }]);
  });

  it('our stamps keep their order, and a write its span', () => {
    const logged = loggedStore();
    logged.apply(put({ id: 1 }), at(30, { since: 10 }));
    logged.apply(put({ id: 2 }), at(20));
    const future = meetFuture(logged);
    const [write, read] = ['1', '2'].map((key) => logged.log.base.row(key)!.stamps.seen!);
    const times = [future.time, write.since!, read.time, write.time];
    expect(times.slice(1).every((time, index) => time > times[index])).toBe(true);
    expect(read).not.toHaveProperty('since');
  });
});
