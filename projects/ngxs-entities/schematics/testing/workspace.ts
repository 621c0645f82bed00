import { SchematicTestRunner, UnitTestTree } from '@angular-devkit/schematics/testing';
import { join } from 'node:path';

// The devkit's spinner is ESM, which Jest cannot load. Only a real install would show it.
jest.mock('ora', () => ({}));

/** A workspace made by Angular's own schematics, with an application called `shop`. */
export async function createWorkspace(appOptions = {}) {
  const runner = new SchematicTestRunner('ngxs-entities', join(__dirname, '../collection.json'));
  const warnings: string[] = [];
  runner.logger.subscribe(({ level, message }) => level === 'warn' && warnings.push(message));

  const angular = (schematic: string, options: object, tree?: UnitTestTree) =>
    runner.runExternalSchematic('@schematics/angular', schematic, options, tree);
  const empty = await angular('workspace', {
    name: 'workspace',
    version: '21.0.0',
    newProjectRoot: 'projects',
  });
  const tree = await angular('application', { name: 'shop', ...appOptions }, empty);
  return { runner, angular, tree, warnings };
}
