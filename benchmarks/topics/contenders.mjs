import { dispatcher } from 'ngxs-entities/dispatcher';

async function qlobber(options) {
  const { Qlobber } = await import('qlobber');
  const matcher = new Qlobber(options);
  return {
    on(pattern, handler) {
      matcher.add(pattern, handler);
      return { off: () => matcher.remove(pattern, handler) };
    },
    send(topic, event) {
      for (const handler of matcher.match(topic)) {
        handler(event, topic);
      }
    },
  };
}

/**
 * Each gives `send`, and `on`, whose result has `off`. With `awaited`, `send` returns a promise that
 * is waited for. `spell` turns a pattern into the contender's own syntax, ahead of the timing.
 */
export const contenders = {
  'ngxs-entities publish': async () => {
    const { on, publish } = dispatcher();
    return { on, send: publish };
  },
  EventEmitter2: async () => {
    const { default: EventEmitter2 } = await import('eventemitter2');
    const emitter = new EventEmitter2({ wildcard: true, maxListeners: 0 });
    return {
      on(pattern, handler) {
        emitter.on(pattern, handler);
        return { off: () => emitter.off(pattern, handler) };
      },
      spell: (pattern) => pattern.replaceAll('#', '**'),
      send: (topic, event) => emitter.emit(topic, event),
    };
  },
  qlobber: () => qlobber(),
  'qlobber, cached splits': () => qlobber({ cache_splits: 4096 }),
  'ngxs-entities emit': async () => {
    const { on, emit } = dispatcher();
    return { on, send: emit, awaited: true };
  },
  'topic-dispatch 4 emit': async () => {
    const { on, emit } = (await import('topic-dispatch')).default();
    return { on, send: emit, awaited: true };
  },
};
