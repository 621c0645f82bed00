import { Remove, Upsert, withEntityRelation } from 'ngxs-entities';
import { withEntityHistory } from 'ngxs-entities/history';
import { withEntityPersistence } from 'ngxs-entities/persistence';
import { Invalidate, SyncBackend, withEntitySync } from 'ngxs-entities/sync';
import { withTopicActions } from 'ngxs-entities/topics';
import { Settings } from '../settings';
import { Area, AREAS, Row, StateName, STATES, Synced } from './states';

export const COALESCE_TIME = 8;

export const areasOf = ({ transaction }: Settings): Area[] =>
  transaction ? ['shop', 'notes', 'books'] : ['shop', 'notes'];

export const statesOf = (settings: Settings): StateName[] =>
  areasOf(settings).flatMap((area) => AREAS[area]);

/** The providers of one tab. */
export function featuresOf(
  settings: Settings,
  backendOf: (state: Synced) => SyncBackend<Row, number>,
) {
  const { customers, orders, invoices, payments } = STATES;
  const features = [
    ...AREAS.shop.flatMap((name) => [
      sync(name, backendOf(name), settings),
      routes(name, settings),
    ]),
    ...areasOf(settings).flatMap((area) => [
      ...persistence(area, settings),
      ...history(area, settings),
    ]),
  ];
  if (settings.relation) {
    const onRemove = settings.clear ? 'clear' : 'cascade';
    features.push(withEntityRelation(orders, 'customerId', customers, { onRemove }));
    if (settings.transaction)
      features.push(withEntityRelation(payments, 'invoiceId', invoices, { onRemove: 'cascade' }));
  }
  return settings.reversed ? features.reverse() : features;
}

const sync = (name: Synced, backend: SyncBackend<Row, number>, { version, offline }: Settings) =>
  withEntitySync<Row, number>(STATES[name], {
    backend,
    retry: false,
    offline,
    ...(version && { version: 'rev' }),
  });

const routes = (name: Synced, { coalesce }: Settings) =>
  withTopicActions(
    {
      [`${name}.saved`]: (row: any) => new Upsert(STATES[name], row),
      [`${name}.changed`]: () => new Invalidate(STATES[name]),
      [`${name}.deleted`]: ({ id }: any) => new Remove(STATES[name], id),
    },
    coalesce ? { coalesce: COALESCE_TIME } : {},
  );

function persistence(area: Area, settings: Settings) {
  // Only states that share a database are saved atomically, which the books and an outbox rely on.
  const isShared = settings.database === 'related' || (settings.offline && settings.relation);
  const related = area === 'books' || (area === 'shop' && isShared);
  const options =
    settings.database === 'all' ? { database: 'all' } : related ? { database: area } : {};
  return AREAS[area].map((name) => withEntityPersistence(STATES[name], options));
}

function history(area: Area, { sharedHistory, serverHistory }: Settings) {
  const options = { server: serverHistory && area === 'shop' };
  const states = AREAS[area].map((name) => STATES[name]);
  if (sharedHistory) return [withEntityHistory(states, options)];
  // A step holds all that its write changed, so the invoices' history takes the payments along.
  return (area === 'books' ? states.slice(0, 1) : states).map((state) =>
    withEntityHistory(state, options),
  );
}
