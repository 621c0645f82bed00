import {
  ChangeDetectionStrategy,
  Component,
  DOCUMENT,
  effect,
  inject,
  signal,
} from '@angular/core';
import { MatIconButton } from '@angular/material/button';
import { MatIcon } from '@angular/material/icon';

type Theme = 'light' | 'dark';

const KEY = 'ngxs-entities-demo-theme';

/** A browser that blocks site data throws on any use of `localStorage`. */
function storage(): Storage | undefined {
  try {
    return localStorage;
  } catch {
    return undefined;
  }
}

function firstTheme(): Theme {
  const chosen = storage()?.getItem(KEY);
  if (chosen === 'light' || chosen === 'dark') return chosen;
  return matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light';
}

/** Starts with the system's theme, and remembers the visitor's choice. */
@Component({
  selector: 'app-theme-toggle',
  imports: [MatIcon, MatIconButton],
  template: `
    @let other = theme() === 'dark' ? 'light' : 'dark';
    <button matIconButton [aria-label]="'Use the ' + other + ' theme'" (click)="choose(other)">
      <mat-icon>{{ other }}_mode</mat-icon>
    </button>
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class ThemeToggle {
  protected readonly theme = signal(firstTheme());

  constructor() {
    const { style } = inject(DOCUMENT).documentElement;
    effect(() => (style.colorScheme = this.theme()));
  }

  protected choose(theme: Theme): void {
    this.theme.set(theme);
    storage()?.setItem(KEY, theme);
  }
}
