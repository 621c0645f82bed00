import { DecimalPipe } from '@angular/common';
import { ChangeDetectionStrategy, Component, computed, model } from '@angular/core';
import { select } from '@ngxs/store';
import { entityGroups } from 'ngxs-entities';
import { FlightState } from './flight.state';

const SHOWN = 7;

const byOrigin = entityGroups(FlightState, 'origin');
const delayedByOrigin = entityGroups(FlightState, (flight) =>
  flight.status === 'delayed' ? flight.origin : [],
);

/** The airports with the most departures. Choosing one filters the table. */
@Component({
  selector: 'app-airport-counts',
  imports: [DecimalPipe],
  templateUrl: './airport-counts.html',
  styleUrl: './airport-counts.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class AirportCounts {
  readonly origin = model.required<string>();

  private readonly departures = select(byOrigin.counts);
  private readonly delays = select(delayedByOrigin.counts);

  protected readonly busiest = computed(() =>
    [...this.departures()]
      .sort(([, a], [, b]) => b - a)
      .slice(0, SHOWN)
      .map(([code, count]) => ({ code, count, delayed: this.delays().get(code) ?? 0 })),
  );
}
