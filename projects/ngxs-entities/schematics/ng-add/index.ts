import { chain, Rule } from '@angular-devkit/schematics';
import { updateDependencies } from './dependencies';
import { rewriteImports } from './rewrite-imports';
import { setUpStore } from './set-up-store';

export function ngAdd({ project }: { project?: string }): Rule {
  return chain([updateDependencies, rewriteImports, setUpStore(project)]);
}
