import { assertInInjectionContext } from '@angular/core';
import { EntityId, EntityStateClass } from 'ngxs-entities';
import { EntitySyncFacade } from './facade';
import { injectFacadeSource } from './facade-source';
import { facadeWrites } from './facade-writes';
import { facadeLists } from './lists/facade-lists';

/**
 * A synced state's lists and writes, as signals and methods. Its lists end with this injection context.
 *
 * @example
 * readonly orders = injectEntitySync(OrderState);
 * readonly open = this.orders.list(() => ({ query: { status: 'open' }, page: { index: this.page(), size: 20 } }));
 */
export function injectEntitySync<T, Id extends EntityId, Generated extends PropertyKey>(
  state: EntityStateClass<T, Id, Generated>,
): EntitySyncFacade<T, Id, Generated> {
  assertInInjectionContext(injectEntitySync);
  const source = injectFacadeSource<T>(state);
  const facade: EntitySyncFacade<T, EntityId> = { ...facadeLists(source), ...facadeWrites(source) };
  return facade as unknown as EntitySyncFacade<T, Id, Generated>;
}
