import { HttpErrorResponse, HttpInterceptorFn } from '@angular/common/http';
import { ChangeDetectionStrategy, Component, inject, Injectable, signal } from '@angular/core';
import { switchMap, throwError, timer } from 'rxjs';

const MODES = ['Normal', 'Slow', 'Failing', 'Offline'] as const;
type Mode = (typeof MODES)[number];

const KEY = 'orders-network';
const SLOW_MS = 2000;

/** A pretend network. Like a real one, it is the same in every tab and after a reload. */
@Injectable({ providedIn: 'root' })
export class Network {
  private readonly current = signal<Mode>('Normal');
  readonly mode = this.current.asReadonly();

  constructor() {
    this.withStorage((storage) => this.follow(storage.getItem(KEY)));
    addEventListener('storage', ({ key, newValue }) => key === KEY && this.follow(newValue));
  }

  choose(mode: Mode): void {
    this.follow(mode);
    this.withStorage((storage) => storage.setItem(KEY, mode));
  }

  private follow(name: string | null): void {
    const wasDown = this.mode() === 'Offline' || this.mode() === 'Failing';
    this.current.set(MODES.find((mode) => mode === name) ?? 'Normal');
    if (wasDown && this.mode() !== 'Offline') dispatchEvent(new Event('online'));
  }

  private withStorage(use: (storage: Storage) => void): void {
    try {
      use(localStorage);
    } catch {
      // The browser blocks site data, so the choice holds for this page only.
    }
  }
}

/** Holds a request back, or fails it, as the switch stood when the request was made. */
export const networkInterceptor: HttpInterceptorFn = (request, next) => {
  const mode = inject(Network).mode();
  if (mode === 'Normal') return next(request);
  if (mode === 'Slow') return timer(SLOW_MS).pipe(switchMap(() => next(request)));
  const status = mode === 'Failing' ? 503 : 0;
  return throwError(() => new HttpErrorResponse({ url: request.url, status }));
};

@Component({
  selector: 'app-network-switch',
  template: `
    <div class="switch" role="radiogroup" aria-labelledby="network">
      <span id="network" class="muted">Network</span>
      @for (mode of modes; track mode) {
        <label>
          <input
            type="radio"
            name="network"
            [checked]="mode === network.mode()"
            (change)="network.choose(mode)"
          />
          {{ mode }}
        </label>
      }
    </div>
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class NetworkSwitch {
  protected readonly modes = MODES;
  protected readonly network = inject(Network);
}
