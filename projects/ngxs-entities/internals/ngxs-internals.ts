// Every use of an NGXS internal is in this file. The package tests run it on each supported major.
import { DestroyRef, inject, Type } from '@angular/core';
import { NgxsConfig } from '@ngxs/store';
import {
  ɵensureSelectorMetadata,
  // Whatever its type says, it gives nothing for a class without `@State`.
  ɵgetStoreMetadata as metaOf,
  ɵNgxsActionRegistry,
} from '@ngxs/store/internals';
import { Observable, of, ReplaySubject } from 'rxjs';
import { cached, oneFor } from './model/cache';
import { failure } from './model/errors';

type StateClass = Type<unknown>;
type MethodName = string | symbol;
type Methods<C> = Record<MethodName, (context: C, action?: unknown) => unknown>;
/** Makes the context that a state is given, from the one that NGXS made. */
type ContextFor<C> = (given: C, action?: unknown) => C;

/** The options of the handlers that we declare, by which they differ from those of `@Action`. */
const OUR_OPTIONS = {};
/** The method that each relay calls. */
const relayed = new Map<MethodName, MethodName>();
const relays = new Map<MethodName, symbol>();
/** How many stores hold each state. */
const storesOf = /* @__PURE__ */ oneFor(() => ({ size: 0 }));
/** The state instances of each store, which its action registry stands for. */
const instancesIn = /* @__PURE__ */ oneFor(() => new Map<StateClass, object>());

/** Whether `@State` is on this very class. */
export function isState(state: StateClass): boolean {
  const meta = metaOf(state);
  return !!meta?.name && meta !== metaOf(Object.getPrototypeOf(state));
}

/** Where a state is in the store. Until it is registered, only its name is known. */
export function pathOf(state: StateClass): string {
  const meta = metaOf(state);
  return meta?.path ?? meta?.name ?? state.name;
}

export function actionType(state: StateClass, verb: string): string {
  return `[${pathOf(state)}] ${verb}`;
}

export function defaultsOf(state: StateClass): object | undefined {
  return metaOf(state)?.defaults;
}

/** The fields of a state's model that hold its child states. */
export function childNames(state: StateClass): string[] {
  return (metaOf(state)?.children ?? []).map((child) => metaOf(child)?.name as string);
}

/** The key under which NGXS is to call a method, so that we come between the two. */
function relayOf(method: MethodName): symbol {
  let relay = relays.get(method);
  if (!relay) {
    relay = Symbol(method.toString());
    relays.set(method, relay);
    relayed.set(relay, method);
  }
  return relay;
}

/**
 * Does the work of `@Action` for types that depend on the state's path, and has every handler of
 * the state, the user's too, called with our context. The methods themselves stay as they are, so a
 * test that calls one with a mock gets that mock.
 */
export function declareHandlers<C extends object>(
  state: StateClass,
  instance: object,
  handlers: { verb: string; method: MethodName }[],
  contextFor: ContextFor<C>,
): void {
  const meta = metaOf(state);
  if (!meta) return;
  const { actions } = meta;
  const methods = instance as Methods<C>;
  const relay = (name: MethodName): symbol => {
    const method = relayed.get(name) ?? name;
    const key = relayOf(method);
    // NGXS's own object is kept, since that is where it disables writes once the handler completes.
    methods[key] ??= (given, action) =>
      methods[method](Object.assign(given, contextFor(given, action)), action);
    return key;
  };

  const declare = (): void => {
    for (const type in actions) {
      actions[type] = actions[type]
        // `@State` copies a parent's entries, with which this state would handle the parent's actions.
        .filter(({ options }) => options !== OUR_OPTIONS)
        .map((entry) => ({ ...entry, fn: relay(entry.fn) }));
    }
    for (const { verb, method } of handlers) {
      const type = actionType(state, verb);
      const fn = relay(method);
      actions[type] = [
        { fn, type, options: OUR_OPTIONS },
        ...(actions[type] ?? []).filter((other) => other.fn !== fn),
      ];
    }
  };
  declare();

  // NGXS sets the path just before it asks for the instance, but someone may have asked earlier.
  let { path } = meta;
  Object.defineProperty(meta, 'path', {
    get: () => path,
    set(value: string) {
      path = value;
      declare();
    },
  });
}

/** Gives our context to the one call that NGXS makes of each lifecycle hook. */
export function wrapLifecycleHooks<C>(instance: object, contextFor: ContextFor<C>): void {
  const methods = instance as Methods<C>;
  for (const name of ['ngxsOnInit', 'ngxsAfterBootstrap']) {
    if (!(name in methods)) continue;
    methods[name] = (given) => {
      delete methods[name];
      return methods[name](contextFor(given));
    };
  }
}

/** Whether the store of this injection context, if there is one, freezes its state. */
export function inDevelopmentMode(): boolean {
  return !!currentRegistry() && !!inject(NgxsConfig, { optional: true })?.developmentMode;
}

/** Whether NGXS is asking, in the injection context of its store. */
export function inStoreContext(): boolean {
  return !!currentRegistry();
}

function currentRegistry(): ɵNgxsActionRegistry | undefined {
  try {
    return inject(ɵNgxsActionRegistry);
  } catch {
    // Not in an injection context.
    return undefined;
  }
}

/** Notes a state instance if an injector is making it, and says whether a store is registering it. */
export function trackInstance(state: StateClass, instance: object): boolean {
  const registry = currentRegistry();
  if (!registry) return false;
  // NGXS keeps to the first instance, even when a route's injector is made anew.
  cached(instancesIn(registry), state, () => instance);

  storesOf(state).size++;
  inject(DestroyRef).onDestroy(() => storesOf(state).size--);
  return !!metaOf(state)?.path;
}

export function isInSomeStore(state: StateClass): boolean {
  return storesOf(state).size > 0;
}

/** The instance that handles each entity state's actions in the store of this injection context. */
export function injectInstances(): ReadonlyMap<StateClass, object> {
  return instancesIn(inject(ɵNgxsActionRegistry));
}

/** Adds a handler to the store of this injection context. Returns the function that removes it. */
export function injectHandlerRegistry(): <A>(
  type: string,
  handler: (action: A) => Observable<unknown>,
) => () => void {
  const registry = inject(ɵNgxsActionRegistry);
  return (type, handler) => {
    registry.register(type, handler);
    // The remover that `register` returns throws once the store is destroyed.
    return () => registry.get(type)?.delete(handler);
  };
}

/**
 * Makes the dispatch under way fail if nothing handles its type, where NGXS would ignore it. NGXS
 * reads an action's type in its own injection context, which is how this finds the store.
 */
export function failIfUnhandled(type: string, error: () => Error): void {
  const registry = currentRegistry();
  if (!registry || registry.get(type)?.size) return;
  registry.register(type, () => {
    if (registry.get(type)?.size === 1) throw error();
    return of(undefined);
  });
}

/** Makes `selector` read a state's slice. `bind` is given an object that stands for the store. */
export function bindSelector<Slice>(
  selector: (slice: Slice) => unknown,
  state: StateClass,
  bind: (scope: object) => (slice: Slice) => unknown,
): void {
  ɵensureSelectorMetadata(selector).makeRootSelector = (context) => {
    const sliceOf = state && metaOf(state)?.makeRootSelector?.(context);
    if (!sliceOf) {
      const message = 'Invalid state. Cannot select from a class without @State';
      throw failure('NOT_REGISTERED', message, state?.name);
    }
    const read = bind(context);
    return (root) => read(sliceOf(root));
  };
}

/** Makes `selector` read other selectors, which `inStore` turns into readers of the root state. */
export function bindCombinedSelector(
  selector: (slice: never) => unknown,
  bind: (
    scope: object,
    inStore: (input: (slice: never) => unknown) => (root: unknown) => unknown,
  ) => (root: unknown) => unknown,
): void {
  ɵensureSelectorMetadata(selector).makeRootSelector = (context) =>
    bind(context, (input) => ɵensureSelectorMetadata(input).makeRootSelector!(context));
}

interface Outcome {
  readonly action: unknown;
  readonly status: string;
}

/** The private parts of NGXS's dispatcher that deliver the outcome of an action. */
interface Dispatcher {
  readonly _actionResults: Observable<Outcome>;
  getActionResultStream(action: unknown): Observable<Outcome>;
}

const rerouted = new WeakSet<object>();

/**
 * NGXS shows the outcome of every action to each dispatch that has not ended, so n server writes that
 * are pending cost n². This has the dispatches of some actions wait in a map. Where NGXS's private
 * parts are not as expected, it does nothing.
 */
export function awaitOutcomesByKey(store: object, isSlow: (action: unknown) => boolean): void {
  const { _internalStateOperations: operations } = store as {
    _internalStateOperations?: { _dispatcher?: Dispatcher };
  };
  const dispatcher = operations?._dispatcher;
  if (!dispatcher?._actionResults || !dispatcher.getActionResultStream || rerouted.has(dispatcher))
    return;
  rerouted.add(dispatcher);

  const waiting = new Map<unknown, ReplaySubject<Outcome>>();
  dispatcher._actionResults.subscribe({
    next(outcome) {
      const dispatch = outcome.status === 'DISPATCHED' ? undefined : waiting.get(outcome.action);
      if (dispatch) waiting.delete(outcome.action);
      dispatch?.next(outcome);
      dispatch?.complete();
    },
    complete: () => waiting.forEach((dispatch) => dispatch.complete()),
  });
  const broadcast = dispatcher.getActionResultStream.bind(dispatcher);
  dispatcher.getActionResultStream = (action) => {
    if (!isSlow(action)) return broadcast(action);
    if (!waiting.has(action)) waiting.set(action, new ReplaySubject());
    return waiting.get(action) as Observable<Outcome>;
  };
}
