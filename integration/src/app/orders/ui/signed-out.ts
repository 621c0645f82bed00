import { ChangeDetectionStrategy, Component } from '@angular/core';
import { RouterLink } from '@angular/router';

@Component({
  selector: 'app-signed-out',
  imports: [RouterLink],
  template: `
    <section class="panel farewell">
      <h2>You are signed out</h2>
      <p>This browser no longer holds any of your data.</p>
      <a routerLink="/orders">Sign in again</a>
    </section>
  `,
  host: { class: 'back-office' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class SignedOut {}
