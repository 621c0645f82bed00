export async function loadDispatcher() {
  // Outside an Angular build, Angular's own packages need the compiler to load.
  await import('@angular/compiler');
  return (await import('ngxs-entities/topics')).dispatcher;
}

async function qlobber(options) {
  const { Qlobber } = await import('qlobber');
  const matcher = new Qlobber(options);
  return {
    on: (pattern, handler) => matcher.add(pattern, handler),
    send(topic, event) {
      for (const handler of matcher.match(topic)) {
        handler(event, topic);
      }
    },
  };
}

/** Each gives `on` and `send`. With `awaited`, `send` returns a promise that is waited for. */
export const contenders = {
  'ngxs-entities publish': async () => {
    const { on, publish } = (await loadDispatcher())();
    return { on, send: publish };
  },
  EventEmitter2: async () => {
    const { default: EventEmitter2 } = await import('eventemitter2');
    const emitter = new EventEmitter2({ wildcard: true, maxListeners: 0 });
    return {
      on: (pattern, handler) => emitter.on(pattern.replaceAll('#', '**'), handler),
      send: (topic, event) => emitter.emit(topic, event),
    };
  },
  qlobber: () => qlobber(),
  'qlobber, cached splits': () => qlobber({ cache_splits: 4096 }),
  'ngxs-entities emit': async () => {
    const { on, emit } = (await loadDispatcher())();
    return { on, send: emit, awaited: true };
  },
  'topic-dispatch 4 emit': async () => {
    const { on, emit } = (await import('topic-dispatch')).default();
    return { on, send: emit, awaited: true, slow: true };
  },
};
