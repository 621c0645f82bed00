import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

function chromiumOnPath() {
  return (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => ['chromium', 'chromium-browser'].map((name) => join(folder, name)))
    .find(existsSync);
}

/** How Playwright starts Chromium: CHROMIUM_PATH, else the one on PATH, else Playwright's own. */
export function launchOptions() {
  return {
    executablePath: process.env.CHROMIUM_PATH || chromiumOnPath(),
    args: [
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
      '--no-first-run',
      '--disable-quic',
    ],
  };
}
