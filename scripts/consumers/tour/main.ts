import { provideHttpClient } from '@angular/common/http';
import { provideZonelessChangeDetection } from '@angular/core';
import { bootstrapApplication } from '@angular/platform-browser';
import { provideRouter, withHashLocation } from '@angular/router';
import { provideStore } from '@ngxs/store';
import { Add } from 'ngxs-entities';
import { withEntityHistory } from 'ngxs-entities/history';
import { withEntityPersistence } from 'ngxs-entities/persistence';
import { withEntitySync } from 'ngxs-entities/sync';
import { withEntityEvents, withTopicActions } from 'ngxs-entities/topics';
import { BookState, DraftState, NoteState, ShelfState } from './states';
import { Tour } from './tour';

bootstrapApplication(Tour, {
  providers: [
    'Zone' in globalThis ? [] : provideZonelessChangeDetection(),
    provideHttpClient(),
    provideRouter([{ path: 'lazy', loadChildren: () => import('./lazy') }], withHashLocation()),
    provideStore(
      [NoteState, DraftState, ShelfState, BookState],
      withEntityHistory(NoteState),
      withEntityPersistence(NoteState),
      withEntityEvents(NoteState, 'note'),
      withEntitySync(BookState, { url: '/api/books' }),
      withTopicActions({ 'draft.*': (_, topic) => new Add(DraftState, { title: topic }) }),
    ),
  ],
});
