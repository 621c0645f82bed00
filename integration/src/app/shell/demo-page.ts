import { ChangeDetectionStrategy, Component, input } from '@angular/core';
import { CodeSample, Sample } from './code-sample';

/** The frame of each page: what it shows, the page itself, and the code behind it. */
@Component({
  selector: 'app-demo-page',
  imports: [CodeSample],
  template: `
    <h1>{{ heading() }}</h1>
    <p class="muted">{{ summary() }}</p>
    <ng-content />
    <h2>The code behind it</h2>
    <div class="samples">
      @for (sample of samples(); track sample) {
        <app-code-sample [sample]="sample" />
      }
    </div>
  `,
  styles: `
    h1 {
      margin: 0 0 4px;
      font: var(--mat-sys-headline-medium);
      font-weight: 600;
    }
    p {
      margin-bottom: 20px;
      font: var(--mat-sys-body-large);
    }
    h2 {
      margin: 32px 0 12px;
    }
    .samples {
      display: grid;
      grid-template-columns: repeat(auto-fit, minmax(min(100%, 480px), 1fr));
      gap: 16px;
    }
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class DemoPage {
  readonly heading = input.required<string>();
  readonly summary = input.required<string>();
  readonly samples = input.required<readonly Sample[]>();
}
