import { expect } from './visit.mjs';

export const LEGACY_FILES = ['main.ts', 'task.state.ts', 'tasks.ts'];

/** Makes an NgModule app written for @ngxs-labs/entity-state 0.1.0 the workspace's application. */
export function writeLegacyApp(workspace) {
  for (const file of LEGACY_FILES) workspace.copy(`legacy/${file}`, `src/${file}`);
  // NGXS's own `@Select` needs this.
  workspace.edit('tsconfig.json', /"compilerOptions": {/, '$& "useDefineForClassFields": false,');
}

export async function clickLegacyApp(page, click) {
  const rows = page.getByRole('listitem');
  await click('Fill');
  await click('Finish');
  await expect(rows).toHaveText(['a: false', 'b: true']);
  await expect(page.getByRole('paragraph')).toHaveText('4 tasks, 1 update, c');
  await click('Next');
  await expect(rows).toHaveText(['c: false', 'd: false']);
  await click('Remove');
  await expect(rows).toHaveText(['d: false']);
  await expect(page.getByRole('paragraph')).toHaveText('3 tasks, 1 update,');
}
