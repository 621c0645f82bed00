import { Rule, SchematicsException, Tree } from '@angular-devkit/schematics';
import { NodePackageInstallTask } from '@angular-devkit/schematics/tasks';
import { JSONFile } from '@schematics/angular/utility/json-file';
import { OLD_PACKAGE } from './rewrite-imports';

const SECTIONS = ['dependencies', 'devDependencies'];

/** The installed version comes first, since a declared one may be `latest` or `catalog:`. */
function angularMajor(tree: Tree): string {
  const installed = '/node_modules/@angular/core/package.json';
  const version = tree.exists(installed)
    ? new JSONFile(tree, installed).get(['version'])
    : new JSONFile(tree, '/package.json').get(['dependencies', '@angular/core']);
  const major = /\d+/.exec(String(version))?.[0];
  if (major) return major;
  throw new SchematicsException(
    'Cannot tell the version of Angular. Install the @ngxs/store of the same major, then try again.',
  );
}

/**
 * Drops @ngxs-labs/entity-state, and adds NGXS if it is missing. Each major of NGXS needs the same
 * major of Angular, which npm does not work out for a peer. So the peer is marked optional.
 */
export const updateDependencies: Rule = (tree, context) => {
  const manifest = new JSONFile(tree, '/package.json');
  const sectionsWith = (name: string): string[] =>
    SECTIONS.filter((section) => manifest.get([section, name]) !== undefined);

  const withOldPackage = sectionsWith(OLD_PACKAGE);
  for (const section of withOldPackage) manifest.remove([section, OLD_PACKAGE]);

  const lacksNgxs = sectionsWith('@ngxs/store').length === 0;
  if (lacksNgxs) manifest.modify(['dependencies', '@ngxs/store'], `^${angularMajor(tree)}.0.0`);

  if (lacksNgxs || withOldPackage.length > 0) context.addTask(new NodePackageInstallTask());
};
