import { httpResource } from '@angular/common/http';
import { effect, ResourceRef } from '@angular/core';
import { injectEntities } from 'ngxs-entities';
import { Airport, AirportState } from './airport.state';

/** A cell is plain, or in quotes, within which a quote is doubled. */
const CELL = /(?:^|,)(?:"((?:[^"]|"")*)"|([^,]*))/g;

function parseAirports(csv: string): Airport[] {
  const [, ...lines] = csv.trim().split(/\r?\n/);
  return lines.map((line) => {
    const [code, name, , state] = Array.from(
      line.matchAll(CELL),
      ([, quoted, plain]) => plain ?? quoted.replaceAll('""', '"'),
    );
    return { code, name, state: state === 'NA' ? undefined : state };
  });
}

/** Loads the airports into their state. Flights that came earlier get their airport then. */
export function loadAirports(): ResourceRef<Airport[] | undefined> {
  const airports = injectEntities(AirportState);
  const file = httpResource.text(() => 'data/airports.csv', { parse: parseAirports });
  effect(() => {
    if (file.hasValue()) airports.setAll(file.value());
  });
  return file;
}
