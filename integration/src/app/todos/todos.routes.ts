import { Routes, UrlMatcher } from '@angular/router';
import { provideStates } from '@ngxs/store';
import { withEntityHistory } from 'ngxs-entities/history';
import { withEntityPersistence } from 'ngxs-entities/persistence';
import { TodoState } from './todo.state';
import { TodosPage } from './todos-page';

/** One route for `/todos` and `/todos/<id>`, so that the page lives on from one to the other. */
const optionalId: UrlMatcher = (segments) =>
  segments.length > 1
    ? null
    : { consumed: segments, posParams: segments[0] && { id: segments[0] } };

export default [
  {
    matcher: optionalId,
    component: TodosPage,
    providers: [
      provideStates(
        [TodoState],
        withEntityHistory(TodoState),
        // The address holds the active id.
        withEntityPersistence(TodoState, { omit: ['active'] }),
      ),
    ],
  },
] satisfies Routes;
