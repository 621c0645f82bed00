import {
  apply,
  applyTemplates,
  filter,
  mergeWith,
  move,
  Rule,
  SchematicsException,
  strings,
  url,
} from '@angular-devkit/schematics';
import { readWorkspace } from '@schematics/angular/utility';
import { posix } from 'node:path';
import { findProject, isApplication, sourceRootOf } from '../find-project';

const GENERATORS = {
  uuid: 'UUIDGenerator',
  incrementing: 'IncrementingIdGenerator',
  entity: 'EntityIdGenerator',
};

type IdStrategy = keyof typeof GENERATORS;

interface StateOptions {
  name: string;
  project: string;
  path?: string;
  idStrategy?: IdStrategy;
  idType: 'string' | 'number';
  flat: boolean;
  skipTests: boolean;
}

/** Entity names with which a declaration of the templates would clash with one of their imports. */
const TAKEN = ['Entity', 'EntityState', 'EntityStateModel', 'IdStrategy', 'Injectable', 'State'];

/** The entity's name without its folders, and without the suffix that the schematic adds itself. */
function entityName(given: string): string {
  const name = posix.basename(given).replace(/\.state(\.ts)?$/, '');
  // NGXS allows only ASCII in the name of a state.
  if (!/^[a-z][a-z\d]*([-_. ][a-z\d]+)*$/i.test(name)) {
    throw new SchematicsException(
      `"${name}" cannot name a state. Start with a letter, and use a-z, digits and dashes.`,
    );
  }
  if (TAKEN.includes(strings.classify(name))) {
    throw new SchematicsException(
      `"${name}" clashes with a name that the state imports. Name it after what it holds.`,
    );
  }
  return name;
}

function strategyOf({ idStrategy, idType }: StateOptions): IdStrategy {
  if (idType === 'string') return idStrategy ?? 'uuid';
  if (idStrategy !== 'uuid') return idStrategy ?? 'entity';
  throw new SchematicsException(
    'A UUID is no number. With --id-type=number, use --id-strategy=entity or incrementing.',
  );
}

export function state(options: StateOptions): Rule {
  return async (tree, { logger }) => {
    const project = findProject(await readWorkspace(tree), options.project);
    const name = entityName(options.name);
    const strategy = strategyOf(options);
    const entity = strings.classify(name);
    const file = strings.dasherize(name);
    const folder = posix.join(
      options.path ?? posix.join(sourceRootOf(project), isApplication(project) ? 'app' : 'lib'),
      posix.dirname(options.name),
      options.flat ? '' : file,
    );

    logger.info(`Add ${entity}State to provideStore([]), or to provideStates([]) in a lazy route.`);
    return mergeWith(
      apply(url('./files'), [
        filter((path) => !(options.skipTests && path.endsWith('.spec.ts.template'))),
        applyTemplates({
          entity,
          file,
          stateName: strings.camelize(name),
          idType: options.idType,
          generator: GENERATORS[strategy],
          generatesIds: strategy !== 'entity',
          countsInNumbers: strategy === 'incrementing' && options.idType === 'number',
        }),
        move(folder),
      ]),
    );
  };
}
