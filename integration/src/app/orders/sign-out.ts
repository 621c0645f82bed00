import { ChangeDetectionStrategy, Component, computed, inject } from '@angular/core';
import { takeUntilDestroyed } from '@angular/core/rxjs-interop';
import { Router } from '@angular/router';
import { Actions, ofActionDispatched, Store } from '@ngxs/store';
import { WipeEntities } from 'ngxs-entities';
import { injectOutbox } from 'ngxs-entities/sync';

@Component({
  selector: 'app-sign-out',
  template: `
    <button (click)="unsent() ? dialog.showModal() : signOut()">Sign out</button>
    <dialog #dialog aria-labelledby="sign-out">
      <h2 id="sign-out">Sign out and lose your changes?</h2>
      <p>Changes that the server has not accepted: {{ unsent() }}.</p>
      <button (click)="dialog.close()">Stay</button>
      <button class="danger" (click)="signOut()">Sign out anyway</button>
    </dialog>
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class SignOut {
  private readonly store = inject(Store);
  private readonly outbox = injectOutbox();
  readonly unsent = computed(() => this.outbox.waiting().count + this.outbox.failures().length);

  constructor() {
    const router = inject(Router);
    // Every tab sees this action, whichever of them signed out.
    inject(Actions)
      .pipe(ofActionDispatched(WipeEntities), takeUntilDestroyed())
      .subscribe(() => router.navigateByUrl('/orders/signed-out'));
  }

  signOut(): void {
    this.store.dispatch(new WipeEntities());
  }
}
