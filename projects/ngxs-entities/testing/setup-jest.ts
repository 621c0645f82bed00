import '@angular/compiler';
import { setupZonelessTestEnv } from 'jest-preset-angular/setup-env/zoneless';

// A spec with `@jest-environment node` has no DOM, and so no TestBed.
if (typeof document !== 'undefined') {
  setupZonelessTestEnv();
}

// The CommonJS transform wraps the default export of Angular's server DOM once too often.
const domino =
  '../../../node_modules/@angular/platform-server/third_party/domino/bundled-domino.mjs';
jest.doMock(domino, () => jest.requireActual(domino).default);
