import { DecimalPipe } from '@angular/common';
import { ChangeDetectionStrategy, Component, computed } from '@angular/core';
import { select } from '@ngxs/store';
import { entityTotals, entityView } from 'ngxs-entities';
import { departures } from './departures';

/** The mean of fewer flights says little. */
const LEAST_FLIGHTS = 25;

const byState = entityTotals(departures, 'airport.state', { delay: { mean: 'delay' } });
const worstFirst = entityView(byState, {
  where: (state) => state.count >= LEAST_FLIGHTS,
  orderBy: { key: 'delay', direction: 'desc' },
});

/** A column for each US state. One whose flights are early on average points down. */
@Component({
  selector: 'app-delay-chart',
  imports: [DecimalPipe],
  templateUrl: './delay-chart.html',
  styleUrl: './delay-chart.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class DelayChart {
  private readonly states = select(worstFirst.entities);

  protected readonly leastFlights = LEAST_FLIGHTS;
  protected readonly columns = computed(() => {
    const delays = this.states().map(({ delay = 0 }) => delay);
    const top = Math.max(1, ...delays);
    const span = top - Math.min(0, ...delays);
    // Whole percentages, so that a column is drawn again only when it moves visibly.
    const percent = (minutes: number): number => Math.round((100 * minutes) / span);
    return this.states().map(({ id, delay = 0 }) => ({
      state: id,
      minutes: Math.round(delay) || 0,
      top: percent(top) - percent(Math.max(delay, 0)),
      bottom: 100 - percent(top) + percent(Math.min(delay, 0)),
      early: delay < 0,
    }));
  });
}
