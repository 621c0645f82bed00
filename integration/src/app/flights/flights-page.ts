import { DecimalPipe } from '@angular/common';
import { ChangeDetectionStrategy, Component, inject, signal } from '@angular/core';
import { MatButton } from '@angular/material/button';
import { MatButtonToggle, MatButtonToggleGroup } from '@angular/material/button-toggle';
import { MatIcon } from '@angular/material/icon';
import { MatProgressBar } from '@angular/material/progress-bar';
import { injectEntities } from 'ngxs-entities';
import { DemoPage } from '../shell/demo-page';
import { ErrorBanner } from '../shell/error-banner';
import { AirportCounts } from './airport-counts';
import { DelayChart } from './delay-chart';
import { FlightReplay } from './flight-replay';
import { FlightTable } from './flight-table';
import { FlightState } from './flight.state';
import { loadAirports } from './load-airports';
import { samples } from './samples';
import { TopicWatch } from './topic-watch';

@Component({
  selector: 'app-flights-page',
  imports: [
    AirportCounts,
    DecimalPipe,
    DelayChart,
    DemoPage,
    ErrorBanner,
    FlightTable,
    MatButton,
    MatButtonToggle,
    MatButtonToggleGroup,
    MatIcon,
    MatProgressBar,
    TopicWatch,
  ],
  providers: [FlightReplay],
  templateUrl: './flights-page.html',
  styleUrl: './flights-page.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class FlightsPage {
  protected readonly samples = samples;
  protected readonly rates = [5, 50, 500, 5000];
  protected readonly replay = inject(FlightReplay);
  protected readonly airports = loadAirports();
  protected readonly flights = injectEntities(FlightState);
  protected readonly origin = signal('');
}
