import { checkHandler, checkOption, checkTopic, patternList } from './checks';
import type { DispatcherOptions, Middleware, Subscription, TopicMessage } from './contract';
import type { Hub } from './hub-contract';
import { invoke, isPromise, type Listener, type Report } from './listener';
import { refuseCycle } from './order';
import { createRegistry } from './registry';
import { TopicError } from './topic-error';

const MAX_DEPTH = 100;

const unwrapped = <Fn>(fn: Fn): Fn => fn;

export function createHub<Cause>({
  wildcards = 'amqp',
  maxRetained = 1000,
  onError,
}: DispatcherOptions = {}): Hub<Cause> {
  checkOption(wildcards === 'amqp' || wildcards === 'segment', 'wildcards', "'amqp' or 'segment'");
  checkOption(maxRetained >= 0, 'maxRetained', '0 or more');

  const { entries, file, match } = createRegistry<Listener>(wildcards);
  const retained = new Map<string, unknown>();
  let middlewares: readonly { run: Middleware }[] = [];
  let serial = 0;
  let depth = 0;
  let overflowed = false;
  let destroyed = false;
  let currentCause: Cause | undefined;

  const report: Report = (error) => {
    try {
      (onError ?? console.error)(error);
    } catch (another) {
      console.error(another);
    }
  };

  const listen: Hub['listen'] = (given, handler, options = {}) => {
    const { priority = 0, id, after, replay, signal, once, ended, wrap = unwrapped } = options;
    const patterns = patternList(given);
    checkHandler(handler, patterns);
    checkOption(typeof priority === 'number' && !isNaN(priority), 'priority', 'a number');
    checkOption(!after || Array.isArray(after), 'after', 'an array of ids');

    const call = wrap(handler);
    const off = (): void => {
      if (listener.patterns.length) {
        file(listener, []);
        signal?.removeEventListener('abort', off);
        ended?.();
      }
    };
    const listener: Listener = {
      patterns: [],
      place: undefined,
      links: undefined,
      priority,
      serial: serial++,
      id,
      after: after && [...after],
      handler,
      call: once ? (event, topic) => (off(), call(event, topic)) : call,
      off,
      onResult: undefined,
      onError: undefined,
    };
    const subscription: Subscription = {
      fn: handler,
      off,
      remove: off,
      then: (callback) => ((listener.onResult = callback && wrap(callback)), subscription),
      catch: (callback) => ((listener.onError = callback && wrap(callback)), subscription),
    };

    refuseCycle(listener, entries);
    if (destroyed || signal?.aborted || !patterns.length) {
      ended?.();
      return subscription;
    }
    signal?.addEventListener('abort', off);
    file(listener, patterns);
    if (replay) {
      for (const topic of [...retained.keys()]) {
        if (retained.has(topic) && match(topic).includes(listener)) {
          invoke(listener, retained.get(topic), topic, report);
        }
      }
    }
    return subscription;
  };

  const deliver: Hub<Cause>['send'] = (topic, event, options, cause, outcomes) => {
    const listeners = match(topic);
    if (options?.retain && !destroyed) {
      retained.delete(topic);
      retained.set(topic, event);
      if (retained.size > maxRetained) {
        retained.delete(retained.keys().next().value as string);
      }
    }
    const outer = currentCause;
    let ran = 0;
    currentCause = cause;
    for (const listener of listeners) {
      if (listener.patterns.length) {
        const outcome = invoke(listener, event, topic, report);
        outcomes?.push(outcome);
        ran++;
      }
    }
    currentCause = outer;
    return ran;
  };

  const intercept: Hub<Cause>['send'] = (topic, event, options, cause, outcomes) => {
    checkTopic(topic, 'topic');
    const chain = middlewares;
    let ran = 0;
    const pass = (index: number, message: TopicMessage): void => {
      try {
        if (index === chain.length) {
          ran += deliver(message.topic, message.event, options, cause, outcomes);
          return;
        }
        const result = chain[index].run(message, (next = message) => pass(index + 1, next));
        if (isPromise(result)) {
          const done = Promise.resolve(result).then(() => undefined, report);
          outcomes?.push(done);
        }
      } catch (error) {
        report(error);
      }
    };
    pass(0, { topic, event });
    return ran;
  };

  const send: Hub<Cause>['send'] = (topic, event, options, cause, outcomes) => {
    // Refused until the outermost emit returns, or a loop with two branches would run 2^100 times.
    overflowed = depth > 0 && (overflowed || depth >= MAX_DEPTH);
    if (overflowed) {
      throw new TopicError(
        'NESTED_TOO_DEEP',
        `Cannot emit '${topic}': emits are nested over ${MAX_DEPTH} deep.`,
      );
    }
    depth++;
    try {
      return (middlewares.length ? intercept : deliver)(topic, event, options, cause, outcomes);
    } finally {
      depth--;
    }
  };

  const drop = (listener: Listener, pattern?: string): void => {
    const rest = listener.patterns.filter((other) => pattern !== undefined && other !== pattern);
    if (!rest.length) {
      listener.off();
    } else if (rest.length < listener.patterns.length) {
      file(listener, rest);
    }
  };
  const removeAllListeners = (pattern?: string): void =>
    [...entries].forEach((listener) => drop(listener, pattern));

  return {
    report,
    listen,
    send,
    cause: () => currentCause,
    controls: {
      removeListener(pattern, handler) {
        for (const listener of entries) {
          if (listener.handler === handler && listener.patterns.includes(pattern)) {
            return drop(listener, pattern);
          }
        }
      },
      removeAllListeners,
      last: (topic) => retained.get(topic),
      use(run) {
        checkHandler(run, 'use');
        const entry = { run };
        middlewares = [...middlewares, entry];
        return () => void (middlewares = middlewares.filter((other) => other !== entry));
      },
      isQuiet: () => !entries.first,
      destroy() {
        destroyed = true;
        middlewares = [];
        retained.clear();
        removeAllListeners();
      },
    },
  };
}
