import { ChangeDetectionStrategy, Component, computed, input } from '@angular/core';

/** Lines from a file of the demo. A browser test checks that the file still has them. */
export interface Sample {
  file: string;
  code: string;
}

const TOKEN = /('[^']*'|\b(?:class|const|export|extends|new|readonly|return|super|this)\b)/;

@Component({
  selector: 'app-code-sample',
  template: `
    <figure class="card">
      <figcaption class="muted">{{ sample().file }}</figcaption>
      <pre
        tabindex="0"
      ><code>@for (token of tokens(); track $index) {<span [class]="token.kind">{{ token.text }}</span>}</code></pre>
    </figure>
  `,
  styles: `
    :host {
      display: grid;
    }
    figure {
      display: grid;
      grid-template-rows: auto 1fr;
      margin: 0;
      font: 12.5px / 1.6 var(--mono);
    }
    figcaption {
      padding: 8px 16px;
      border-bottom: var(--line);
    }
    pre {
      margin: 0;
      padding: 12px 16px;
      overflow-x: auto;
      font: inherit;
    }
    .keyword {
      color: var(--mat-sys-primary);
    }
    .string {
      color: var(--good);
    }
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class CodeSample {
  readonly sample = input.required<Sample>();

  // `split` leaves what it captures at the odd positions.
  protected readonly tokens = computed(() =>
    this.sample()
      .code.trim()
      .split(TOKEN)
      .map((text, at) => ({ text, kind: at % 2 ? (text[0] === "'" ? 'string' : 'keyword') : '' })),
  );
}
