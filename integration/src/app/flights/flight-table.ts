import { DecimalPipe } from '@angular/common';
import { ChangeDetectionStrategy, Component, computed, model, signal } from '@angular/core';
import { MatButtonToggle, MatButtonToggleGroup } from '@angular/material/button-toggle';
import { MatFormField, MatInput, MatLabel } from '@angular/material/input';
import { MatSort, MatSortHeader, Sort } from '@angular/material/sort';
import { injectEntityView } from 'ngxs-entities';
import { EmptyState } from '../shell/empty-state';
import { departures } from './departures';
import { Flight } from './flight.state';

type Column = keyof Flight | 'airport.name';

const ROW_HEIGHT = 36;
/** Enough to fill the table, with a few rows to spare at each end. */
const RENDERED_ROWS = 20;
const ROWS_ABOVE = 3;

/** A virtual list. It reads only the rows in sight, so the view never builds its whole array. */
@Component({
  selector: 'app-flight-table',
  imports: [
    DecimalPipe,
    EmptyState,
    MatButtonToggle,
    MatButtonToggleGroup,
    MatFormField,
    MatInput,
    MatLabel,
    MatSort,
    MatSortHeader,
  ],
  templateUrl: './flight-table.html',
  styleUrl: './flight-table.css',
  host: { '[style.--row-height.px]': 'rowHeight' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class FlightTable {
  readonly origin = model.required<string>();

  protected readonly rowHeight = ROW_HEIGHT;
  protected readonly status = signal<Flight['status'] | 'all'>('all');
  protected readonly sort = signal<Sort>({ active: 'delay', direction: 'desc' });
  protected readonly scrollTop = signal(0);

  protected readonly view = injectEntityView(departures, () => {
    const origin = this.origin().trim().toUpperCase();
    const status = this.status();
    const { active, direction } = this.sort();
    const matches = (flight: Flight): boolean =>
      flight.origin.startsWith(origin) && (status === 'all' || flight.status === status);
    return {
      where: origin || status !== 'all' ? matches : undefined,
      orderBy: { key: active as Column, direction: direction || 'asc' },
    };
  });

  protected readonly first = computed(() => {
    const wanted = Math.floor(this.scrollTop() / ROW_HEIGHT) - ROWS_ABOVE;
    return Math.max(0, Math.min(wanted, this.view.size() - RENDERED_ROWS));
  });
  protected readonly rows = this.view.range(this.first, RENDERED_ROWS);
}
