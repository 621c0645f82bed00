import { Injectable } from '@angular/core';
import { State } from '@ngxs/store';
import { defaultEntityState, EntityState, EntityStateModel, IdStrategy } from 'ngxs-entities';

export interface Item {
  id: string;
  title: string;
}

@State<EntityStateModel<Item>>({ name: 'notes', defaults: defaultEntityState({ pageSize: 3 }) })
@Injectable()
export class NoteState extends EntityState<Item, string, 'id'> {
  constructor() {
    super(NoteState, 'id', IdStrategy.IncrementingIdGenerator);
  }
}

/** Inherits a constructor and handlers, and must still handle only its own actions. */
@State<EntityStateModel<Item>>({ name: 'drafts', defaults: defaultEntityState() })
@Injectable()
export class DraftState extends NoteState {}

@State<EntityStateModel<Item>>({ name: 'books', defaults: defaultEntityState() })
@Injectable()
export class BookState extends EntityState<Item> {
  constructor() {
    super(BookState, 'id', IdStrategy.EntityIdGenerator);
  }
}

@State({ name: 'shelf', defaults: {}, children: [BookState] })
@Injectable()
export class ShelfState {}

@State<EntityStateModel<Item>>({ name: 'letters', defaults: defaultEntityState() })
@Injectable()
export class LetterState extends EntityState<Item, string, 'id'> {
  constructor() {
    super(LetterState, 'id', IdStrategy.UUIDGenerator);
  }
}
