import { Routes } from '@angular/router';
import { provideStates } from '@ngxs/store';
import { Upsert } from 'ngxs-entities';
import { withTopicActions } from 'ngxs-entities/topics';
import { AirportState } from './airport.state';
import { Flight, FlightState } from './flight.state';
import { FlightsPage } from './flights-page';

export default [
  {
    path: '',
    component: FlightsPage,
    providers: [
      provideStates(
        [FlightState, AirportState],
        withTopicActions(
          { 'flight.#': (flight: Flight) => new Upsert(FlightState, flight) },
          { coalesce: 'frame' },
        ),
      ),
    ],
  },
] satisfies Routes;
