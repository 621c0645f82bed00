import { ErrorHandler, Injectable } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { provideStore, State, Store } from '@ngxs/store';
import { defaultEntityState, EntityState, entitySelectors, IdStrategy } from 'ngxs-entities';
import { TopicDispatchService } from 'ngxs-entities/topics';
import { skip } from 'rxjs';

export interface Item {
  id: string;
  count?: number;
}

@State({ name: 'items', defaults: defaultEntityState() })
@Injectable()
export class ItemState extends EntityState<Item> {
  constructor() {
    super(ItemState, 'id', IdStrategy.EntityIdGenerator);
  }
}

@State({ name: 'others', defaults: defaultEntityState() })
@Injectable()
export class OtherState extends EntityState<Item> {
  constructor() {
    super(OtherState, 'id', IdStrategy.EntityIdGenerator);
  }
}

export const coded = (code: string, text = '') =>
  expect.objectContaining({ code, message: expect.stringContaining(text) });

/** A real store with both states and the given providers. */
export function bridgeApp(...providers: unknown[]) {
  const errors: unknown[] = [];
  TestBed.configureTestingModule({
    providers: [
      provideStore([ItemState, OtherState]),
      { provide: ErrorHandler, useValue: { handleError: (error: unknown) => errors.push(error) } },
      providers,
    ],
  });
  const store = TestBed.inject(Store);
  const emissions = { items: 0, others: 0 };
  for (const name of ['items', 'others'] as const) {
    store
      .select((root) => root[name])
      .pipe(skip(1))
      .subscribe(() => emissions[name]++);
  }
  return {
    store,
    errors,
    emissions,
    topics: TestBed.inject(TopicDispatchService),
    items: (state = ItemState) => store.selectSnapshot(entitySelectors(state).entities),
  };
}
