import { ChangeDetectionStrategy, Component, input } from '@angular/core';

/** A list or a row from the server, or one of Angular's resources. */
interface Loadable {
  isLoading(): boolean;
  error(): (Error & { status?: number; code?: string }) | undefined;
  reload(): void;
}

@Component({
  selector: 'app-load-state',
  template: `
    <div class="progress" [class.busy]="of().isLoading()"></div>
    @if (of().error(); as error) {
      @if (error.status === 404 || error.code === 'INVALID_ID') {
        <p class="notice" role="alert">This does not exist, or has been deleted.</p>
      } @else {
        <p class="notice">
          <span role="alert">The server cannot be reached. You see what was loaded last.</span>
          <button (click)="of().reload()">Try again</button>
        </p>
      }
    }
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class LoadState {
  readonly of = input.required<Loadable>();
}
