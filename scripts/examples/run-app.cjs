/* global document */
const { provideHttpClient } = require('@angular/common/http');
const core = require('@angular/core');
const { bootstrapApplication } = require('@angular/platform-browser');
const { provideStates, provideStore } = require('@ngxs/store');
const { ɵgetStoreMetadata } = require('@ngxs/store/internals');
const { setTimeout: delay } = require('node:timers/promises');

const Root = core.Component({ selector: 'example-root', template: '' })(class {});

const isProviders = (value) => !!value?.ɵproviders;
const isState = (value) => typeof value === 'function' && !!ɵgetStoreMetadata(value)?.name;

const flatten = (providers) =>
  providers.flat(Infinity).flatMap((item) => (isProviders(item) ? flatten(item.ɵproviders) : item));
const ROOT_STATES = flatten([provideStore([])])[0].provide;
const holdsStore = (providers) => flatten(providers).some(({ provide }) => provide === ROOT_STATES);

function hasValue(input) {
  try {
    input();
    return true;
  } catch {
    return false;
  }
}

function render(app, component) {
  const ref = core.createComponent(component, { environmentInjector: app.injector });
  const { inputs } = core.reflectComponentType(component);
  for (const { isSignal, propName, templateName } of inputs) {
    if (isSignal && !hasValue(ref.instance[propName])) ref.setInput(templateName, '1');
  }
  document.body.append(ref.location.nativeElement);
  app.attachView(ref.hostView);
}

/** Boots an app, renders a component or calls a function in it, and destroys it. */
async function runApp({ states, providers, component, call }) {
  document.body.innerHTML = '<example-root></example-root>';
  const app = await bootstrapApplication(Root, {
    providers: [
      provideHttpClient(),
      holdsStore(providers)
        ? [providers, provideStates(states)]
        : [provideStore(states), providers],
    ],
  });
  try {
    if (component) render(app, component);
    if (call) core.runInInjectionContext(app.injector, call);
    app.tick();
    // An app that waits for a server is never stable.
    await Promise.race([app.whenStable(), delay(500)]);
    // Storage and sockets start in tasks that stability does not count.
    await delay(50);
    app.tick();
  } finally {
    app.destroy();
  }
}

module.exports = { holdsStore, isProviders, isState, runApp };
