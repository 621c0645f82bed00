import assert from 'node:assert/strict';
import { examplesOf } from '../doc-examples.mjs';
import { expect } from './visit.mjs';

const FILES = ['todo.state', 'app.config', 'todos'];

/** Makes the README's example the workspace's application. */
export function writeReadmeApp(workspace) {
  const examples = examplesOf('README.md');
  for (const file of FILES) {
    const example = examples.find(({ name }) => name === file);
    assert.ok(example, `The README has no block that starts with "// ${file}.ts".`);
    workspace.write(`src/app/${file}.ts`, example.code);
  }
  workspace.write(
    'src/main.ts',
    `import { bootstrapApplication } from '@angular/platform-browser';
     import { appConfig } from './app/app.config';
     import { Todos } from './app/todos';
     bootstrapApplication(Todos, appConfig);`,
  );
  workspace.edit('src/index.html', /<app-root><\/app-root>/, '<app-todos></app-todos>');
}

export async function clickReadmeApp(page, click) {
  await click('Add');
  await click('Add');
  await expect(page.locator('label')).toHaveText(['Milk', 'Milk']);

  // A click would tick the box by itself. After a bare event, only the store can have done it.
  const [first, second] = await page.getByRole('checkbox').all();
  await first.dispatchEvent('change');
  await expect(first).toBeChecked();
  await expect(second).not.toBeChecked();
  await first.click();
  await expect(first).not.toBeChecked();
}
