import {
  createEnvironmentInjector,
  EnvironmentInjector,
  runInInjectionContext,
} from '@angular/core';
import { injectEntitySync } from 'ngxs-entities/sync';
import { matches } from '../server/queries';
import { Row, STATES, Synced } from './states';

export const PAGE_SIZE = 2;

export interface ScreenSpec {
  readonly state: Synced;
  readonly kind: 'whole' | 'page' | 'infinite' | 'cursors' | 'one';
  readonly filtered?: boolean;
  /** The index of a page, or the id of one row. */
  readonly at?: number;
  readonly where?: boolean;
  readonly staleTime: number;
}

/** A component with one list. */
export class Screen {
  /** Equal requests have the same, and the server is told it. */
  readonly key: string;
  readonly list: any;
  private readonly injector: EnvironmentInjector;

  constructor(
    readonly spec: ScreenSpec,
    parent: EnvironmentInjector,
  ) {
    const { state, kind, filtered, at, where, staleTime } = spec;
    this.key = [state, kind, filtered && 'filtered', at]
      .filter((part) => part || part === 0)
      .join(' ');
    this.injector = createEnvironmentInjector([], parent);
    const facade = runInInjectionContext(this.injector, () =>
      injectEntitySync<Row, number, never>(STATES[state]),
    );
    const request = {
      params: { list: this.key },
      query: { filtered, cursors: kind === 'cursors' },
    };
    const options = {
      staleTime,
      where: where ? (row: Row) => !filtered || matches(row) : undefined,
    };
    const page = kind === 'page' ? { index: at!, size: PAGE_SIZE } : undefined;
    if (kind === 'one') this.list = facade.one(at, { staleTime, params: request.params });
    else if (page || kind === 'whole')
      this.list = facade.list(() => ({ ...request, page }), options);
    else this.list = facade.infinite(() => ({ ...request, size: 1 }), options);
  }

  get rows(): Row[] {
    return [this.list.value() ?? []].flat();
  }

  close() {
    this.injector.destroy();
  }
}
