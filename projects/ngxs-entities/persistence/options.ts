import { checkInteger, failure } from 'ngxs-entities/internals';

/** The options of `withEntityPersistence`. */
export interface EntityPersistenceOptions {
  /** The name that the state is stored under. The default is its path. */
  name?: string;
  /** States that share a database are saved together, all or nothing. The default is `name`. */
  database?: string;
  /** The version of your entity's shape, from 1, which is the default. */
  version?: number;
  /** `migrations[n]` turns a stored entity of version n - 1 into one of version n. Null drops it. */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- Only the migration knows the old shape.
  migrations?: Readonly<Record<number, (entity: any) => object | null>>;
  /** Fields of the state's model not to store, such as `'active'`. Entities are stored whole. */
  omit?: readonly string[];
}

export function checkOptions(options: EntityPersistenceOptions, state: string | undefined): void {
  const { name, database, version = 1, migrations = {}, omit = [] } = options;
  const refuse = (message: string): never => {
    throw failure('INVALID_ARGUMENT', message, state);
  };
  if (name !== undefined && (typeof name !== 'string' || !name))
    refuse('The storage name must be a string that is not empty');
  if (database !== undefined && (typeof database !== 'string' || !database))
    refuse('The database name must be a string that is not empty');
  checkInteger(version, 1, 'The storage version', state);
  for (const [to, migration] of Object.entries(migrations)) {
    if (typeof migration !== 'function') refuse(`migrations[${to}] must be a function`);
    if (!(Number.isInteger(+to) && +to > 1 && +to <= version))
      refuse(
        `migrations[${to}] would never run: its number must be from 2 up to version ${version}`,
      );
  }
  if (!Array.isArray(omit) || omit.some((field) => typeof field !== 'string'))
    refuse('omit must be an array of field names');
  if (omit.includes('entities') || omit.includes('ids'))
    refuse('The entities and their order are always stored, so omit cannot name them');
}
