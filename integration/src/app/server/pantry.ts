import { computed, inject, Injectable, signal } from '@angular/core';
import { MatSnackBar } from '@angular/material/snack-bar';
import { select, Store } from '@ngxs/store';
import { injectEntities } from 'ngxs-entities';
import { Create, Destroy, FetchPage, Save, syncSelectors } from 'ngxs-entities/sync';
import { Product, ProductState } from './product.state';

const sync = syncSelectors(ProductState);

/** What the Server page shows, and the requests that it makes. */
@Injectable()
export class Pantry {
  private readonly store = inject(Store);
  private readonly snackBar = inject(MatSnackBar);
  private readonly products = injectEntities(ProductState);
  private readonly page = select(sync.page);
  /** A new product belongs to no page yet, so it stays on top until the page is turned. */
  private readonly creates = signal<Create<Product>[]>([]);
  private readonly createdIds = computed(() =>
    this.creates().map((create) => this.store.selectSignal(sync.createdId(create))),
  );
  private readonly created = this.products.byIds(() =>
    this.createdIds().flatMap((id) => id() ?? []),
  );
  private loadedIndex = 0;
  private wantedIndex = 0;

  readonly pageSize = 8;
  readonly pageIndex = signal(0);
  readonly rows = computed(() => [...new Set([...this.created(), ...this.page()])]);
  readonly total = select(sync.total);
  readonly pendingIds = select(sync.pendingIds);
  readonly loading = this.products.loading;
  readonly error = this.products.error;

  load(index = this.pageIndex()): void {
    if (index !== this.pageIndex()) this.creates.set([]);
    this.pageIndex.set(index);
    this.wantedIndex = index;
    this.store.dispatch(new FetchPage(ProductState, { index, size: this.pageSize })).subscribe({
      next: () => {
        this.loadedIndex = index;
        const lastIndex = Math.max(Math.ceil((this.total() ?? 0) / this.pageSize) - 1, 0);
        if (index > lastIndex) this.load(lastIndex);
      },
      // The rows of the last page that loaded are still on show, and `error` says why.
      error: () => this.pageIndex.set(this.loadedIndex),
    });
  }

  retry(): void {
    this.load(this.wantedIndex);
  }

  add(name: string): void {
    const create = new Create(ProductState, { name, stock: 1 });
    this.creates.update((creates) => [create, ...creates]);
    this.store.dispatch(create).subscribe({
      next: () => this.load(),
      error: () => this.report(`${name} could not be added.`),
    });
  }

  setStock({ id, name }: Product, stock: number): void {
    this.store.dispatch(new Save(ProductState, id, { stock })).subscribe({
      error: () => this.report(`The change to ${name} failed and was taken back.`),
    });
  }

  remove({ id, name }: Product): void {
    this.store.dispatch(new Destroy(ProductState, id)).subscribe({
      next: () => this.load(),
      error: () => this.report(`${name} could not be deleted.`),
    });
  }

  private report(message: string): void {
    this.snackBar.open(message, undefined, { duration: 5000 });
  }
}
