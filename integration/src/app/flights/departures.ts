import { entityJoin } from 'ngxs-entities';
import { AirportState } from './airport.state';
import { FlightState } from './flight.state';

/** Each flight with the airport that it leaves from. The table and the chart share this join. */
export const departures = entityJoin(FlightState, {
  airport: { one: AirportState, by: 'origin' },
});
