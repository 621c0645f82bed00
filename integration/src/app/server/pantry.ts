import { computed, effect, inject, Injectable, linkedSignal, signal } from '@angular/core';
import { MatSnackBar } from '@angular/material/snack-bar';
import { injectEntities } from 'ngxs-entities';
import { injectEntitySync } from 'ngxs-entities/sync';
import { Product, ProductState } from './product.state';

/** What the Server page shows, and the requests that it makes. */
@Injectable()
export class Pantry {
  private readonly snackBar = inject(MatSnackBar);
  private readonly index = signal(0);
  readonly pageSize = 8;
  readonly sync = injectEntitySync(ProductState);
  readonly page = this.sync.list(() => ({ page: { index: this.index(), size: this.pageSize } }), {
    keepPrevious: true,
  });

  /** The server lists a new product last, so it stays on top until the page is turned. */
  private readonly newIds = linkedSignal<number, number[]>({
    source: this.index,
    computation: () => [],
  });
  private readonly created = injectEntities(ProductState).byIds(this.newIds);
  readonly rows = computed(() => [...new Set([...this.created(), ...this.page.value()])]);

  private readonly loadedIndex = linkedSignal<number | undefined, number>({
    source: () => (this.page.status() === 'resolved' ? this.index() : undefined),
    computation: (index, last) => index ?? last?.value ?? 0,
  });
  /** When a page fails to load, the rows of the one before are still on show. */
  readonly pageIndex = computed(() => (this.page.error() ? this.loadedIndex() : this.index()));

  constructor() {
    effect(() => {
      const lastIndex = Math.max(Math.ceil((this.page.total() ?? 0) / this.pageSize) - 1, 0);
      if (this.loadedIndex() > lastIndex) this.index.set(lastIndex);
    });
  }

  turnTo(index: number): void {
    this.index.set(index);
    this.page.reload();
  }

  add(name: string): void {
    const { id, done } = this.sync.create({ name, stock: 1 });
    this.newIds.update((ids) => [id, ...ids]);
    done.then(
      (real) => this.newIds.update((ids) => ids.map((one) => (one === id ? real : one))),
      () => this.report(`${name} could not be added.`),
    );
  }

  setStock({ id, name }: Product, stock: number): void {
    const report = (): void => this.report(`The change to ${name} failed and was taken back.`);
    this.sync.save(id, { stock }).catch(report);
  }

  remove({ id, name }: Product): void {
    this.sync.destroy(id).catch(() => this.report(`${name} could not be deleted.`));
  }

  private report(message: string): void {
    this.snackBar.open(message, undefined, { duration: 5000 });
  }
}
