import { DecimalPipe } from '@angular/common';
import { ChangeDetectionStrategy, Component, inject, signal } from '@angular/core';
import { toObservable, toSignal } from '@angular/core/rxjs-interop';
import { MatFormField, MatHint, MatInput, MatLabel } from '@angular/material/input';
import { TopicDispatchService, TopicMessage } from 'ngxs-entities/topics';
import { scan, startWith, switchMap } from 'rxjs';
import { Flight } from './flight.state';

interface Matches {
  count: number;
  latest: TopicMessage<Flight>[];
}

const SHOWN = 5;
const NONE: Matches = { count: 0, latest: [] };

function addMatch({ count, latest }: Matches, message: TopicMessage<Flight>): Matches {
  return { count: count + 1, latest: [message, ...latest.slice(0, SHOWN - 1)] };
}

/** Shows the events that match the pattern a visitor types. */
@Component({
  selector: 'app-topic-watch',
  imports: [DecimalPipe, MatFormField, MatHint, MatInput, MatLabel],
  templateUrl: './topic-watch.html',
  styleUrl: './topic-watch.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class TopicWatch {
  private readonly topics = inject(TopicDispatchService);

  protected readonly pattern = signal('flight.ORD.*.delayed');
  protected readonly matches = toSignal(
    toObservable(this.pattern).pipe(
      switchMap((pattern) =>
        this.topics.observe(pattern.trim()).pipe(scan(addMatch, NONE), startWith(NONE)),
      ),
    ),
    { initialValue: NONE },
  );
}
