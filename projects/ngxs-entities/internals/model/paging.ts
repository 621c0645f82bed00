import { Model } from './entity-state-model';
import { checkInteger, failure } from './errors';
import { contentsOf, patchFields } from './model-table';

/** Which page to go to. With `wrap`, `next` and `prev` go round at the ends. */
export type GoToPagePayload =
  | { page: number }
  | { next: true; wrap?: boolean }
  | { prev: true; wrap?: boolean }
  | { last: true }
  | { first: true };

/** A stored model may lack these fields. */
export function pagingOf(model: Model<unknown> | undefined): {
  pageIndex: number;
  pageSize: number;
} {
  return { pageIndex: model?.pageIndex ?? 0, pageSize: model?.pageSize ?? 10 };
}

export function lastPage(size: number, pageSize: number): number {
  return Math.max(Math.ceil(size / pageSize) - 1, 0);
}

/** The page to show after a change of size. One that already pointed ahead of the data stays. */
export function pageAfter(model: Model<unknown>, size: number, newPageSize?: number): number {
  const { pageIndex, pageSize } = pagingOf(model);
  const hadRows = pageIndex * pageSize < contentsOf(model).places;
  return hadRows ? Math.min(pageIndex, lastPage(size, newPageSize ?? pageSize)) : pageIndex;
}

export function setPageSize<M extends Model<unknown>>(
  model: M,
  pageSize: number,
  state?: string,
): M {
  return patchFields({
    pageSize: checkInteger(pageSize, 1, 'The page size', state),
    pageIndex: pageAfter(model, contentsOf(model).places, pageSize),
  })(model) as M;
}

export function goToPage<M extends Model<unknown>>(
  model: M,
  target: GoToPagePayload,
  state?: string,
): M {
  const { pageIndex, pageSize } = pagingOf(model);
  const end = lastPage(contentsOf(model).places, pageSize);
  const { first, last, next, prev, wrap } = target as Record<string, boolean | undefined>;
  let page = pageIndex + (prev ? -1 : 1);

  if ('page' in target) page = checkInteger(target.page, 0, 'The page', state);
  else if (first) page = 0;
  else if (last) page = end;
  else if (!next && !prev) {
    const message = 'Invalid page. GoToPage needs page, first, last, next or prev';
    throw failure('INVALID_ARGUMENT', message, state);
  } else if (page < 0) page = wrap ? end : 0;
  else if (page > end) page = wrap ? 0 : end;

  return patchFields({ pageIndex: page })(model) as M;
}
