import { inject, NgZone } from '@angular/core';
import { Subscription, timer } from 'rxjs';

/** Timers that run outside the zone, so that waiting writes do not keep an app from becoming stable. */
export class Timers {
  private readonly zone = inject(NgZone);

  after(milliseconds: number, work: () => void): Subscription {
    return this.zone.runOutsideAngular(() => timer(milliseconds).subscribe(work));
  }

  every(milliseconds: number, work: () => void): Subscription {
    return this.zone.runOutsideAngular(() => timer(milliseconds, milliseconds).subscribe(work));
  }
}
