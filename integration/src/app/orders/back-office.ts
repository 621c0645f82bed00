import { ChangeDetectionStrategy, Component, DestroyRef, inject } from '@angular/core';
import { RouterLink, RouterLinkActive, RouterOutlet } from '@angular/router';
import { injectEntitySync } from 'ngxs-entities/sync';
import { Session } from './data/session';
import { CustomerState, ProductState } from './data/states';
import { Outbox } from './outbox';
import { SignOut } from './sign-out';
import { UndoButtons } from './undo-buttons';

@Component({
  selector: 'app-back-office',
  imports: [Outbox, RouterLink, RouterLinkActive, RouterOutlet, SignOut, UndoButtons],
  template: `
    <div class="toolbar">
      <nav aria-label="Back office">
        @for (page of pages; track page.path) {
          <a
            routerLinkActive
            ariaCurrentWhenActive="page"
            [routerLink]="page.path"
            [routerLinkActiveOptions]="{ exact: true }"
          >
            {{ page.label }}
          </a>
        }
      </nav>
      <app-undo-buttons />
      <app-sign-out />
    </div>
    <app-outbox />
    <router-outlet />
  `,
  host: { class: 'back-office' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class BackOffice {
  readonly pages = [
    { path: '/orders', label: 'All orders' },
    { path: '/orders/new', label: 'New order' },
    { path: '/orders/revenue', label: 'Revenue' },
  ];

  // These two are small, so they are loaded whole for every screen to use.
  readonly customers = injectEntitySync(CustomerState).list();
  readonly products = injectEntitySync(ProductState).list();

  constructor() {
    const { isOpen } = inject(Session);
    isOpen.set(true);
    inject(DestroyRef).onDestroy(() => isOpen.set(false));
  }
}
