import { Sample } from '../shell/code-sample';

export const samples: Sample[] = [
  {
    file: 'flights/flights.routes.ts',
    code: `
provideStates(
  [FlightState, AirportState],
  withTopicActions(
    { 'flight.#': (flight: Flight) => new Upsert(FlightState, flight) },
    { coalesce: 'frame' },
  ),
)`,
  },
  {
    file: 'flights/departures.ts',
    code: `
export const departures = entityJoin(FlightState, {
  airport: { one: AirportState, by: 'origin' },
});`,
  },
  {
    file: 'flights/delay-chart.ts',
    code: `
const byState = entityTotals(departures, 'airport.state', { delay: { mean: 'delay' } });
const worstFirst = entityView(byState, {
  where: (state) => state.count >= LEAST_FLIGHTS,
  orderBy: { key: 'delay', direction: 'desc' },
});`,
  },
  {
    file: 'flights/flight-table.ts',
    code: `
readonly view = injectEntityView(departures, () => {
  …
  return {
    where: origin || status !== 'all' ? matches : undefined,
    orderBy: { key: active as Column, direction: … },
  };
});
…
readonly rows = this.view.range(this.first, RENDERED_ROWS);`,
  },
  {
    file: 'flights/flight-replay.ts',
    code: `
readonly topics = injectTopics<FlightTopics>();
…
this.topics.publish(\`flight.\${origin}.\${destination}.\${status}\`, flight);`,
  },
  {
    file: 'flights/airport-counts.ts',
    code: `
const byOrigin = entityGroups(FlightState, 'origin');
…
readonly departures = select(byOrigin.counts);`,
  },
];
