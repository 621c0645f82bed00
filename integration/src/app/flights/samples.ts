import { Sample } from '../shell/code-sample';

export const samples: Sample[] = [
  {
    file: 'flights/flights.routes.ts',
    code: `
provideStates(
  [FlightState],
  withTopicActions(
    { 'flight.#': (flight: Flight) => new Upsert(FlightState, flight) },
    { coalesce: 'frame' },
  ),
)`,
  },
  {
    file: 'flights/flight-table.ts',
    code: `
readonly view = injectEntityView(FlightState, () => {
  …
  return {
    where: (flight) => flight.origin.startsWith(origin) && …,
    orderBy: { key: active as keyof Flight, direction: … },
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
