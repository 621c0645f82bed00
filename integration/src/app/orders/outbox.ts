import { ChangeDetectionStrategy, Component, computed } from '@angular/core';
import { RouterLink } from '@angular/router';
import { injectEntitySync, SyncFailure } from 'ngxs-entities/sync';
import { CustomerState, LineState, OrderState, Problem, Row } from './data/states';
import { NetworkSwitch } from './ui/network';

@Component({
  selector: 'app-outbox',
  imports: [NetworkSwitch, RouterLink],
  templateUrl: './outbox.html',
  host: { class: 'panel outbox' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class Outbox {
  readonly states = [
    { name: 'customer', sync: injectEntitySync<Row, number, never>(CustomerState) },
    { name: 'order', sync: injectEntitySync<Row, number, never>(OrderState) },
    { name: 'line', sync: injectEntitySync<Row, number, never>(LineState) },
  ];
  readonly count = computed(() => this.states.flatMap(({ sync }) => sync.pendingIds()).length);

  reasonOf({ error }: SyncFailure<Row, number>): string {
    return (error.body as Problem | undefined)?.title ?? error.message;
  }
}
