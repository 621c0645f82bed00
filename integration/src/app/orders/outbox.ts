import { ChangeDetectionStrategy, Component } from '@angular/core';
import { RouterLink } from '@angular/router';
import { injectEntities } from 'ngxs-entities';
import { injectEntitySync, injectOutbox } from 'ngxs-entities/sync';
import { OrderState, Problem } from './data/states';
import { NetworkSwitch } from './ui/network';

@Component({
  selector: 'app-outbox',
  imports: [NetworkSwitch, RouterLink],
  templateUrl: './outbox.html',
  host: { class: 'panel outbox' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class Outbox {
  readonly outbox = injectOutbox<Problem>();
  readonly orders = injectEntities(OrderState).byIds(injectEntitySync(OrderState).pendingIds);
}
