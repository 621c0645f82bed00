import { ChangeDetectionStrategy, Component } from '@angular/core';
import { MatButton } from '@angular/material/button';
import { MatIcon } from '@angular/material/icon';
import { RouterLink, RouterLinkActive, RouterOutlet } from '@angular/router';
import { ThemeToggle } from './shell/theme-toggle';

@Component({
  selector: 'app-root',
  imports: [MatButton, MatIcon, RouterLink, RouterLinkActive, RouterOutlet, ThemeToggle],
  templateUrl: './app.html',
  styleUrl: './app.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class App {
  protected readonly pages = [
    { path: '/todos', label: 'Todos', icon: 'checklist' },
    { path: '/flights', label: 'Flights', icon: 'flight_takeoff' },
    { path: '/orders', label: 'Orders', icon: 'receipt_long' },
  ];
}
