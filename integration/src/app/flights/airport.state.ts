import { Injectable } from '@angular/core';
import { State } from '@ngxs/store';
import { defaultEntityState, EntityState, EntityStateModel, IdStrategy } from 'ngxs-entities';

export interface Airport {
  code: string;
  name: string;
  /** The postal code of its US state or territory, where the data has one. */
  state: string | undefined;
}

@State<EntityStateModel<Airport>>({ name: 'airports', defaults: defaultEntityState() })
@Injectable()
export class AirportState extends EntityState<Airport> {
  constructor() {
    super(AirportState, 'code', IdStrategy.EntityIdGenerator);
  }
}
