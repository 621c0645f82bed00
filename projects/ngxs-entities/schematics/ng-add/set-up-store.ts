import { callRule, DirEntry, Rule } from '@angular-devkit/schematics';
import { addRootProvider, readWorkspace } from '@schematics/angular/utility';
import ts from 'typescript';
import { findProject, isApplication, sourceRootOf } from '../find-project';
import { findNodes, sourcesWith } from './source-files';

const TEST_FILE = /\.(spec|test|stories|cy)\.\w+$|\/testing\//;
const BY_HAND =
  "Add provideStore([], { developmentMode: isDevMode() }) to your application's root providers.";

function providesStore(file: ts.SourceFile): boolean {
  const importedAs = new Map(
    findNodes(file, ts.isImportSpecifier).map(({ name, propertyName }) => [
      name.text,
      (propertyName ?? name).text,
    ]),
  );
  return findNodes(file, ts.isCallExpression).some(({ expression }) => {
    const callee = expression.getText().replace(/\w+/g, (name) => importedAs.get(name) ?? name);
    return /\b(provideStore|NgxsModule\s*\.forRoot)$/.test(callee);
  });
}

function hasStore(folder: DirEntry): boolean {
  return [...sourcesWith('@ngxs/store', folder)].some(
    ({ path, syntax }) => !TEST_FILE.test(path) && providesStore(syntax),
  );
}

/** Gives an application a store, unless it or a library of the workspace provides one. */
export function setUpStore(projectName: string | undefined): Rule {
  return async (tree, context) => {
    const workspace = await readWorkspace(tree);
    const projects = [...workspace.projects];
    const applications = projects.filter(([, project]) => isApplication(project));
    const name = projectName ?? (applications.length === 1 ? applications[0][0] : undefined);
    if (name === undefined || !isApplication(findProject(workspace, name))) {
      context.logger.warn('No store was set up. Name an application with --project to get one.');
      return;
    }

    const searched = projects.filter(([key, project]) => key === name || !isApplication(project));
    if (searched.some(([, project]) => hasStore(tree.getDir(sourceRootOf(project))))) return;

    const addStore = addRootProvider(name, ({ code, external }) => {
      const options = `{ developmentMode: ${external('isDevMode', '@angular/core')}() }`;
      return code`${external('provideStore', '@ngxs/store')}([], ${options})`;
    });
    try {
      // On a branch, so that a failure leaves no half of the edit and the other changes stand.
      const branch = tree.branch();
      await callRule(addStore, branch, context).forEach(() => undefined);
      return () => branch;
    } catch (error) {
      context.logger.warn(`No store was set up: ${(error as Error).message}\n${BY_HAND}`);
      return;
    }
  };
}
