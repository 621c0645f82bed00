import { expect } from './visit.mjs';

/** Makes the page that uses every entry point the application. The README's goes in first. */
export async function writeTourApp(workspace) {
  await workspace.run('npm', 'install', '@stomp/rx-stomp@2');
  workspace.copy('tour', 'src');
}

/** Answers as a STOMP broker with one message for each subscription. */
function playBroker(socket) {
  socket.onMessage((data) => {
    const frame = String(data);
    if (frame.startsWith('CONNECT')) socket.send('CONNECTED\nversion:1.2\n\n\0');
    const receipt = /^receipt:(.*)$/m.exec(frame)?.[1];
    if (receipt) socket.send(`RECEIPT\nreceipt-id:${receipt}\n\n\0`);
    if (frame.startsWith('SUBSCRIBE')) {
      const [, id] = /^id:(.*)$/m.exec(frame);
      socket.send(
        `MESSAGE\nsubscription:${id}\nmessage-id:1\ndestination:/topic/draft.remote\n\n{}\0`,
      );
    }
  });
}

/** Between them, these steps reach every function of src/ngxs-internals.ts. */
export async function clickTourApp(page, click) {
  const shows = (id, text) => expect(page.locator(`#${id}`)).toHaveText(text);

  // A root state with a view, events and history.
  await shows('stored', 'saved');
  await expect(page.getByRole('button', { name: 'Undo', exact: true })).toBeDisabled();
  await click('Add note');
  await shows('notes', 'Note 0');
  await click('Add note');
  await shows('notes', 'Note 1, Note 0');
  await shows('event', 'Note 1');
  await click('Undo');
  await shows('notes', 'Note 0');
  await click('Redo');
  await shows('notes', 'Note 1, Note 0');

  // A state that extends it, fed by a topic.
  await click('Publish');
  await shows('drafts', 'draft.local');

  // Persistence, and the declared defaults.
  await shows('stored', 'saved');
  await page.routeWebSocket('**/stomp', playBroker);
  await page.reload();
  await shows('notes', 'Note 1, Note 0');
  await click('Resize');
  await shows('page-size', '7');
  await click('Reset');
  await shows('page-size', '3');
  await shows('notes', '');

  // A child state, synced over HTTP.
  await click('Fetch');
  await shows('books', 'Emma');
  await shows('shelf', 'b1');
  await click('Save');
  await shows('outcome', 'done');
  await shows('books', 'Persuasion');
  await shows('book-status', 'synced');
  const saved = await page.request.get(new URL('/api/books/b1', page.url()).href);
  expect(await saved.json()).toEqual({ id: 'b1', title: 'Persuasion' });

  // A lazy state, before and after it loads with its features.
  await click('Add letter');
  await shows('outcome', 'NOT_REGISTERED');
  await page.getByRole('link', { name: 'Load' }).click();
  await expect(page.getByRole('heading', { name: 'Letters' })).toBeVisible();
  await click('Add letter');
  await shows('outcome', 'done');
  await shows('letters', 'Letter');
  await click('Undo letter');
  await shows('letters', '');
  await shows('drafts', 'draft.remote');
}
