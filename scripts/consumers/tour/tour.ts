import { Component, inject, signal } from '@angular/core';
import { RouterLink, RouterOutlet } from '@angular/router';
import { select, Store } from '@ngxs/store';
import { Add, EntityStateError, entityView, injectEntities } from 'ngxs-entities';
import { historySelectors, Redo, Undo } from 'ngxs-entities/history';
import { persistenceSelectors } from 'ngxs-entities/persistence';
import { FetchAll, Save, syncSelectors } from 'ngxs-entities/sync';
import { injectTopics } from 'ngxs-entities/topics';
import { BookState, DraftState, Item, LetterState, NoteState } from './states';

@Component({
  selector: 'app-todos',
  imports: [RouterLink, RouterOutlet],
  template: `
    <button (click)="notes.add({ title: 'Note ' + notes.size() })">Add note</button>
    <button (click)="notes.setPageSize(7)">Resize</button>
    <button (click)="notes.reset()">Reset</button>
    <button [disabled]="!canUndo()" (click)="undo()">Undo</button>
    <button [disabled]="!canRedo()" (click)="redo()">Redo</button>
    <button (click)="topics.publish('draft.local', null)">Publish</button>
    <button (click)="fetchBooks()">Fetch</button>
    <button (click)="saveBook()">Save</button>
    <button (click)="addLetter()">Add letter</button>
    <button (click)="undoLetter()">Undo letter</button>
    <a routerLink="lazy">Load</a>

    <p id="notes">{{ titles(newestNotes()) }}</p>
    <p id="page-size">{{ notes.pageSize() }}</p>
    <p id="stored">{{ stored() }}</p>
    <p id="event">{{ lastAdded()?.entity?.title }}</p>
    <p id="drafts">{{ titles(drafts()) }}</p>
    <p id="books">{{ titles(books()) }}</p>
    <p id="book-status">{{ bookStatus() }}</p>
    <p id="shelf">{{ shelvedIds() }}</p>
    <p id="letters">{{ titles(letters()) }}</p>
    <p id="outcome">{{ outcome() }}</p>
    <router-outlet />
  `,
})
export class Tour {
  private readonly store = inject(Store);
  readonly topics = injectTopics<{ 'draft.local': null; 'note.added': { entity: Item } }>();
  readonly lastAdded = this.topics.signal('note.added');

  readonly notes = injectEntities(NoteState);
  readonly newestNotes = select(
    entityView(NoteState, { orderBy: [{ key: 'title', direction: 'desc' }] }).entities,
  );
  readonly canUndo = select(historySelectors(NoteState).canUndo);
  readonly canRedo = select(historySelectors(NoteState).canRedo);
  readonly stored = select(persistenceSelectors(NoteState).status);
  readonly drafts = select(DraftState.entities);
  readonly books = select(BookState.entities);
  readonly bookStatus = select(syncSelectors(BookState).status('b1'));
  readonly shelvedIds = signal('');
  readonly letters = select(LetterState.entities);
  readonly outcome = signal('');

  titles(items: readonly Item[]): string {
    return items.map(({ title }) => title).join(', ');
  }

  undo(): void {
    this.store.dispatch(new Undo(NoteState));
  }

  redo(): void {
    this.store.dispatch(new Redo(NoteState));
  }

  fetchBooks(): void {
    this.store
      .dispatch(new FetchAll(BookState))
      .subscribe(() => this.shelvedIds.set(this.store.snapshot().shelf.books.ids.join()));
  }

  saveBook(): void {
    this.report(new Save(BookState, 'b1', { title: 'Persuasion' }));
  }

  addLetter(): void {
    this.report(new Add(LetterState, { title: 'Letter' }));
  }

  undoLetter(): void {
    this.report(new Undo(LetterState));
  }

  private report(action: object): void {
    this.store.dispatch(action).subscribe({
      complete: () => this.outcome.set('done'),
      error: (error) => this.outcome.set(error instanceof EntityStateError ? error.code : error),
    });
  }
}
