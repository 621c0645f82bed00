import { readFileSync } from 'node:fs';
import { Page } from '@playwright/test';
import { expect, test } from './demo-test';
import { tabTo } from './keyboard';

const records: { origin: string; destination: string; delay: number; distance: number }[] =
  JSON.parse(readFileSync('node_modules/vega-datasets/data/flights-20k.json', 'utf8'));

/** The name and state of an airport. The name is the only cell that is in quotes for these codes. */
const airportLines = readFileSync('node_modules/vega-datasets/data/airports.csv', 'utf8').split(
  '\n',
);
const airportOf = new Map(
  airportLines.map((line) => {
    const cells = line.split(',');
    const name = cells.slice(1, -5).join().replaceAll('"', '');
    return [cells[0], { name, state: cells.at(-4)! }];
  }),
);

const RENDERED_ROWS = 20;

const toNumber = (text: string) => Number(text.replace(/\D/g, ''));
const figure = async (page: Page, id: string) => toNumber(await page.getByTestId(id).innerText());
const rows = (page: Page) => page.getByRole('rowgroup').getByRole('row');
const shownIds = async (page: Page) =>
  (await rows(page).locator(':scope > :first-child').allInnerTexts()).map(toNumber);
const firstIds = (flights: { id: number }[]) => flights.slice(0, RENDERED_ROWS).map(({ id }) => id);

/** Pauses the replay, and works out from the data set what the state must hold by then. */
async function pause(page: Page) {
  await page.getByRole('button', { name: 'Pause' }).click();
  await expect(page.getByRole('button', { name: 'Play' })).toBeVisible();
  // The last events land with the next frame, and show with the one after it.
  for (let frame = 0; frame < 3; frame++) {
    await page.evaluate(() => new Promise(requestAnimationFrame));
  }
  const latest = await figure(page, 'latest');
  return Array.from({ length: latest }, (_, at) => ({
    id: at + 1,
    ...records[at % records.length],
  })).slice(-100_000);
}

async function replay(page: Page, events: number) {
  await page.goto('/flights');
  await page.getByRole('radio', { name: '5,000' }).click();
  await expect.poll(() => figure(page, 'latest'), { timeout: 120_000 }).toBeGreaterThan(events);
  return pause(page);
}

test('the table sorts and filters the events that have landed', async ({ page }) => {
  const flights = await replay(page, 5000);
  expect(await figure(page, 'rows')).toBe(flights.length);
  expect(await shownIds(page)).toEqual(firstIds(flights.toSorted((a, b) => b.delay - a.delay)));

  await page.getByRole('button', { name: 'Miles' }).click();
  const nearestFirst = flights.toSorted((a, b) => a.distance - b.distance);
  await expect.poll(() => shownIds(page)).toEqual(firstIds(nearestFirst));

  await page.getByLabel('From airport').fill('ord');
  await page.getByRole('radio', { name: 'Delayed' }).click();
  const late = nearestFirst.filter(({ origin, delay }) => origin === 'ORD' && delay >= 15);
  await expect.poll(() => shownIds(page)).toEqual(firstIds(late));
  expect(await figure(page, 'matches')).toBe(late.length);

  await page.getByLabel('From airport').fill('<b>');
  await expect(page.getByText('No flights to show.')).toBeVisible();
});

test('flights show the name of their airport, and sort by it', async ({ page }) => {
  const flights = await replay(page, 5000);
  const nameOf = ({ origin }: { origin: string }) => airportOf.get(origin)!.name;
  const names = rows(page).locator('.name');

  await page.getByRole('button', { name: 'Airport', exact: true }).click();
  const byName = flights.toSorted((a, b) => nameOf(a).localeCompare(nameOf(b)));
  await expect.poll(() => shownIds(page)).toEqual(firstIds(byName));
  await expect(names).toHaveText(byName.slice(0, RENDERED_ROWS).map(nameOf));

  await page.getByLabel('From airport').fill('btr');
  await expect(names.first()).toHaveText('Baton Rouge Metropolitan, Ryan');
});

test('the chart gives the mean delay of each US state, the worst first', async ({ page }) => {
  const flights = await replay(page, 5000);
  const delays = new Map<string, number[]>();
  for (const { origin, delay } of flights) {
    const { state } = airportOf.get(origin)!;
    if (!delays.has(state)) delays.set(state, []);
    delays.get(state)!.push(delay);
  }
  const means = [...delays]
    .filter(([state, all]) => state !== 'NA' && all.length >= 25)
    .map(([state, all]) => ({ state, mean: all.reduce((a, b) => a + b) / all.length }))
    .sort((a, b) => b.mean - a.mean || a.state.localeCompare(b.state));

  const columns = page.getByRole('list', { name: 'Mean delay by US state' }).getByRole('listitem');
  expect(means.length).toBeGreaterThan(20);
  await expect(columns).toHaveText(means.map(({ state, mean }) => `${state}${Math.round(mean)}`));
  const heightAt = async (at: number) =>
    (await columns.nth(at).locator('.column').boundingBox())!.height;
  expect((await heightAt(10)) / (await heightAt(0))).toBeCloseTo(means[10].mean / means[0].mean, 1);

  await page.getByRole('button', { name: 'Clear' }).click();
  await expect(columns).toHaveText(['No state has that many flights yet.']);
});

test('flights that came before the airports get their names once those load', async ({
  page,
  expectedErrors,
}) => {
  expectedErrors.push(/Failed to load resource/);
  await page.route('**/airports.csv', (route) => route.abort(), { times: 1 });
  const [worst] = (await replay(page, 100)).sort((a, b) => b.delay - a.delay);
  const name = rows(page).locator('.name').first();
  await expect(page.getByRole('alert')).toHaveText('The airports could not be loaded.');
  await expect(name).toBeEmpty();

  await page.getByRole('button', { name: 'Try again' }).click();
  await expect(name).toHaveText(airportOf.get(worst.origin)!.name);
});

test('airports are counted, and choosing one filters the table', async ({ page }) => {
  const flights = await replay(page, 5000);
  const groups = new Map<string, number>();
  for (const { origin } of flights) groups.set(origin, (groups.get(origin) ?? 0) + 1);

  const airports = page.getByRole('list', { name: 'Departures by airport' }).getByRole('button');
  const counts = (await airports.allInnerTexts()).map(toNumber);
  expect(counts).toEqual([...groups.values()].sort((a, b) => b - a).slice(0, 7));

  const code = (await airports.first().innerText()).slice(0, 3);
  const late = flights.filter(({ origin, delay }) => origin === code && delay >= 15);
  await expect(airports.first()).toHaveAccessibleName(
    new RegExp(`^${code} ${late.length} delayed`),
  );
  await airports.first().click();
  await expect(page.getByLabel('From airport')).toHaveValue(code);
  await expect.poll(() => figure(page, 'matches')).toBe(groups.get(code));
});

test('the pattern box hears exactly the matching events', async ({ page }) => {
  const before = await replay(page, 100);
  await page.getByLabel('Topic pattern').fill('#.SFO.#');
  await expect(page.getByText('Nothing heard yet')).toBeVisible();

  await page.getByRole('button', { name: 'Play' }).click();
  await expect.poll(() => figure(page, 'heard')).toBeGreaterThan(20);
  const heard = (await pause(page))
    .slice(before.length)
    .filter(({ origin, destination }) => origin === 'SFO' || destination === 'SFO')
    .map((f) => `flight.${f.origin}.${f.destination}.${f.delay >= 15 ? 'delayed' : 'ontime'}`);

  expect(await figure(page, 'heard')).toBe(heard.length);
  await expect(page.getByRole('list', { name: 'Matching events' }).locator('code')).toHaveText(
    heard.slice(-5).reverse(),
  );
});

test('the state keeps the latest 100,000 rows, and the list scrolls to the last', async ({
  page,
}) => {
  test.slow();
  const flights = await replay(page, 105_000);
  const worstFirst = flights.toSorted((a, b) => b.delay - a.delay);
  expect(await figure(page, 'rows')).toBe(100_000);
  expect(await shownIds(page)).toEqual(firstIds(worstFirst));

  await page.getByRole('region', { name: 'Flights in this view' }).press('End');
  await expect.poll(() => shownIds(page)).toEqual(firstIds(worstFirst.slice(-RENDERED_ROWS)));
  await expect(rows(page).last()).toBeInViewport();

  await page.getByRole('button', { name: 'Clear' }).click();
  await expect(page.getByText('No flights to show.')).toBeInViewport();
});

test('the replay goes on where it was after a visit to another page', async ({ page }) => {
  const before = await replay(page, 2000);
  await page.getByRole('link', { name: 'Todos' }).click();
  await page.getByRole('link', { name: 'Flights' }).click();
  await expect.poll(() => figure(page, 'rows')).toBeGreaterThan(before.length);
  const flights = await pause(page);
  expect(await shownIds(page)).toEqual(firstIds(flights.toSorted((a, b) => b.delay - a.delay)));
});

test('shows that the data is loading, that it failed, and tries again', async ({
  page,
  expectedErrors,
}) => {
  expectedErrors.push(/Failed to load resource/);
  const held = new Promise<() => Promise<void>>((resolve) => {
    void page.route('**/flights-20k.json', (route) => resolve(() => route.abort()), { times: 1 });
  });
  await page.goto('/flights');
  await expect(page.getByRole('progressbar', { name: 'Loading the flights' })).toBeVisible();
  await expect(page.getByText('No flights to show.')).toBeVisible();

  const fail = await held;
  await fail();
  await expect(page.getByRole('alert')).toHaveText('The flights could not be loaded.');
  await page.getByRole('button', { name: 'Try again' }).click();
  await expect(rows(page)).toHaveCount(RENDERED_ROWS);
  await expect(page.getByRole('alert')).toBeHidden();
});

test('works with the keyboard alone', async ({ page }) => {
  const { keyboard } = page;
  await page.goto('/flights');
  await tabTo(page.getByRole('radio', { name: '500', exact: true }));
  await keyboard.press('ArrowRight');
  await expect(page.getByRole('radio', { name: '5,000' })).toBeChecked();
  await expect.poll(() => figure(page, 'rows')).toBeGreaterThan(2000);
  await tabTo(page.getByRole('button', { name: 'Pause' }), 'Shift+Tab');
  await keyboard.press('Enter');
  await expect(page.getByRole('button', { name: 'Play' })).toBeFocused();

  await tabTo(page.getByRole('button', { name: 'Event' }));
  await keyboard.press('Enter');
  await expect(page.getByRole('columnheader', { name: 'Event' })).toHaveAttribute(
    'aria-sort',
    'descending',
  );
  await keyboard.press('End');
  await expect.poll(async () => (await shownIds(page)).at(-1)).toBe(1);

  await tabTo(page.getByLabel('Topic pattern'));
  const airport = page.getByRole('list', { name: 'Departures by airport' }).getByRole('button');
  await tabTo(airport.first());
  await keyboard.press('Space');
  await expect(airport.first()).toHaveAttribute('aria-pressed', 'true');
});
