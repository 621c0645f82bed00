import { Injectable } from '@angular/core';
import { State } from '@ngxs/store';
import { defaultEntityState, EntityState, EntityStateModel, IdStrategy } from 'ngxs-entities';

export interface Flight {
  /** The number of the event, from 1. The records have no id of their own. */
  id: number;
  date: string;
  origin: string;
  destination: string;
  /** Miles. */
  distance: number;
  /** Minutes late on arrival. */
  delay: number;
  status: 'ontime' | 'delayed';
}

export interface FlightTopics {
  [topic: `flight.${string}.${string}.${Flight['status']}`]: Flight;
}

@State<EntityStateModel<Flight, number>>({ name: 'flights', defaults: defaultEntityState() })
@Injectable()
export class FlightState extends EntityState<Flight, number> {
  constructor() {
    super(FlightState, 'id', IdStrategy.EntityIdGenerator, { maxSize: 100_000 });
  }
}
