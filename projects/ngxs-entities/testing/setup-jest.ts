import '@angular/compiler';
import { setupZonelessTestEnv } from 'jest-preset-angular/setup-env/zoneless';
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';

// A spec with `@jest-environment node` has no DOM, and so no TestBed.
if (typeof document !== 'undefined') {
  setupZonelessTestEnv();
}

// The CommonJS transform wraps the default export of Angular's server DOM once too often.
const server = dirname(require.resolve('@angular/platform-server/package.json'));
const domino = join(server, 'third_party/domino/bundled-domino.mjs');
// In Angular 20 it is no file of its own.
if (existsSync(domino)) jest.doMock(domino, () => jest.requireActual(domino).default);
