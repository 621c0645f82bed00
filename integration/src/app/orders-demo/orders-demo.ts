import { ChangeDetectionStrategy, Component } from '@angular/core';
import { RouterOutlet } from '@angular/router';
import { DemoPage } from '../shell/demo-page';
import { samples } from './samples';

/** The demo's frame around ../orders, which is the app of docs/guide.md and knows nothing of it. */
@Component({
  selector: 'app-orders-demo',
  imports: [DemoPage, RouterOutlet],
  template: `
    <app-demo-page
      heading="Orders"
      summary="A back office for 20,000 generated orders on a REST server. Edit one offline, reload, or open a second tab."
      [samples]="samples"
    >
      <router-outlet />
    </app-demo-page>
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class OrdersDemo {
  protected readonly samples = samples;
}
