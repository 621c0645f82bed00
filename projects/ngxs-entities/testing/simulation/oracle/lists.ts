import { PAGE_SIZE, Screen } from '../app/screen';
import { PATHS, Row, valueAt } from '../app/states';
import { Tab } from '../app/tab';
import { rowsFor } from '../server/queries';
import { World } from '../world';
import { expectSame } from './violation';

const RULE = 'Every list equals the server';
const shownOf = (row: Row) => [row.id, ...PATHS.map((path) => valueAt(row, path))];

/** What must hold of a tab's lists once nothing is under way. */
export function checkLists(world: World, tab: Tab) {
  for (const screen of tab.screens) {
    const { list, key, spec } = screen;
    const what = `${key} in ${tab.name}`;
    expectSame('Everything ends', `whether ${what} loads`, list.isLoading(), false);
    // A reset leaves a list idle, and the server may refuse a read.
    const isAnswered = list.status() === 'resolved' || list.error()?.status === 404;
    if (!isAnswered || !world.doubts.isListOwed(tab, spec.state, key)) continue;

    const all = rowsFor(world.server.account.tables[spec.state], !!spec.filtered);
    expectSame(RULE, what, screen.rows.map(shownOf), partOf(all, screen).map(shownOf));
    if (spec.kind === 'one' || (spec.kind === 'cursors' && list.hasMore())) continue;
    expectSame(RULE, `the total of ${what}`, list.total(), all.length);
  }
}

function partOf(all: Row[], { spec: { kind, at = 0 }, list, rows }: Screen) {
  if (kind === 'one') return all.filter(({ id }) => id === at);
  if (kind === 'page') return all.slice(at * PAGE_SIZE, (at + 1) * PAGE_SIZE);
  return list.hasMore?.() ? all.slice(0, Math.max(rows.length, 1)) : all;
}
