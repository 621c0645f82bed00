import { computed, Signal } from '@angular/core';
import { EntityId } from 'ngxs-entities';
import { isTemporaryId, sameItems } from 'ngxs-entities/internals';
import { EntitySyncFacade } from '../facade';
import { FacadeSource, valueOf } from '../facade-source';
import { ListRequest } from './list-entry';
import { listSignals, ListSignals } from './list-signals';
import { SyncList, SyncResource } from './list-types';

export type FacadeLists<T> = Pick<EntitySyncFacade<T, EntityId>, 'list' | 'infinite' | 'one'>;

function resourceOf<T, V>(
  { status, error, reload }: ListSignals<T>,
  value: Signal<V>,
): SyncResource<V> {
  return {
    value,
    status,
    error,
    reload,
    isLoading: computed(() => status() === 'loading' || status() === 'reloading'),
  };
}

function listOf<T>(list: ListSignals<T>): SyncList<T, EntityId> {
  const value = computed(() => list.rows().map(({ entity }) => entity), { equal: sameItems });
  const ids = computed(() => list.rows().map(({ id }) => id), { equal: sameItems });
  return { ...resourceOf(list, value), ids, total: list.total };
}

export function facadeLists<T>(source: FacadeSource<T>): FacadeLists<T> {
  return {
    list(request = () => ({}), options) {
      const requestOf = (): ListRequest | undefined => {
        const wanted = request();
        if (!wanted) return undefined;
        const { url, params, query, page } = wanted;
        const paged = page && { index: page.index, size: page.size };
        return {
          kind: 'list',
          call: { operation: page ? 'fetchPage' : 'fetchAll', url, params, query, page: paged },
        };
      };
      return listOf(listSignals(source, requestOf, options));
    },
    infinite(request, options) {
      const requestOf = (): ListRequest | undefined => {
        const wanted = request();
        if (!wanted) return undefined;
        const { url, params, query, size } = wanted;
        return {
          kind: 'infinite',
          call: { operation: 'fetchPage', url, params, query, page: { index: 0, size } },
        };
      };
      const list = listSignals(source, requestOf, options);
      return { ...listOf(list), hasMore: list.hasMore, loadMore: list.loadMore };
    },
    one(given, { params, ...options } = {}) {
      const id = source.realId(given);
      // The server would answer 404 for a row that it has yet to create.
      const isDraft = computed(
        () =>
          isTemporaryId(id()) ||
          source.progress()?.queues.get(`${id()}`)?.[0].operation === 'create',
      );
      const requestOf = (): ListRequest | undefined =>
        id() === undefined || isDraft()
          ? undefined
          : { kind: 'one', call: { operation: 'fetchOne', id: id(), params: valueOf(params) } };
      const list = listSignals(source, requestOf, options);
      const held = computed(() =>
        id() === undefined ? undefined : source.table().row(id()!)?.entity,
      );
      const status = computed(() => {
        const own = list.status();
        if (own === 'loading' && held()) return 'reloading';
        return own === 'idle' && held() ? 'local' : own;
      });
      const value = computed(() => {
        // Read in any case, since that is what keeps the previous row.
        const [listed] = list.rows();
        return held() ?? listed?.entity;
      });
      return resourceOf({ ...list, status }, value);
    },
  };
}
