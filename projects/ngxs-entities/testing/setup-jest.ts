import '@angular/compiler';
import { setupZonelessTestEnv } from 'jest-preset-angular/setup-env/zoneless';

// A spec with `@jest-environment node` has no DOM, and so no TestBed.
if (typeof document !== 'undefined') {
  setupZonelessTestEnv();
}
