export type { EntityPersistenceOptions } from './options';
export { persistenceSelectors } from './selectors';
export type { PersistenceSelectors, PersistenceStatus } from './selectors';
export { WipeStorage } from './wipe-storage';
export { withEntityPersistence } from './with-entity-persistence';
