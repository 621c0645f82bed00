import {
  EntityAction,
  EntityActionType,
  EntityStateClass,
  GoToPagePayload,
  Payload,
} from 'ngxs-entities/internals';

/** What the `goToPage` handler receives. */
export type EntityGoToPageAction = Payload<GoToPagePayload & { wrap: boolean }>;

/** What the `setPageSize` handler receives. */
export type EntitySetPageSizeAction = Payload<number>;

/** Changes the current page. `{ page }` counts from 0, and may point ahead of the data. */
export class GoToPage extends EntityAction<GoToPagePayload & { wrap: boolean }> {
  constructor(target: EntityStateClass, page: GoToPagePayload) {
    super(target, EntityActionType.GoToPage, { wrap: false, ...page });
  }
}

/** Sets how many entities a page holds. */
export class SetPageSize extends EntityAction<number> {
  constructor(target: EntityStateClass, size: number) {
    super(target, EntityActionType.SetPageSize, size);
  }
}
