import {
  Component,
  createEnvironmentInjector,
  effect,
  EnvironmentInjector,
  ErrorHandler,
  inject,
  runInInjectionContext,
  signal,
} from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { describeViews } from '../../testing/describe-views';
import { injectTopics, provideTopics, TopicDispatchService } from './topic-dispatch-service';

describe('TopicDispatchService', () => {
  describeViews();

  it('ends what a component subscribed with that component, and nothing else', async () => {
    const completed = jest.fn();
    const middleware = jest.fn((message, next) => next(message));
    @Component({ template: '' })
    class Listening {
      readonly topics = injectTopics();
      readonly latest = this.topics.signal('t');
      readonly next = this.topics.next('never');
      constructor() {
        this.topics.on('t', () => undefined);
        this.topics.once('u', () => undefined);
        this.topics.observe('t').subscribe({ complete: completed });
        this.topics.use(middleware);
      }
    }
    const topics = TestBed.inject(TopicDispatchService);
    const outside = topics.on('t', () => undefined);
    const fixture = TestBed.createComponent(Listening);
    expect(topics.publish('t')).toBe(4);
    fixture.destroy();
    expect(topics.publish('t')).toBe(1);
    outside.off();
    expect(topics.isQuiet()).toBe(true);
    expect(completed).toHaveBeenCalledTimes(1);
    expect(middleware).toHaveBeenCalledTimes(1);
    await expect(fixture.componentInstance.next).rejects.toThrow('ended before');
  });

  it('leaves no destroy callback behind for a subscription that ended early', () => {
    const topics = TestBed.inject(TopicDispatchService);
    const child = createEnvironmentInjector([], TestBed.inject(EnvironmentInjector));
    const release = jest.fn();
    jest.spyOn(child as any, 'onDestroy').mockReturnValue(release);
    runInInjectionContext(child, () => topics.once('t', () => undefined));
    topics.publish('t');
    expect(release).toHaveBeenCalledTimes(1);
  });

  it('observes only while subscribed, and completes with the application', () => {
    const topics = TestBed.inject(TopicDispatchService);
    const messages = topics.observe('a.*');
    const seen: unknown[] = [];
    expect(topics.isQuiet()).toBe(true);
    const subscription = messages.subscribe((message) => seen.push(message));
    topics.publish('a.b', 1);
    subscription.unsubscribe();
    expect(topics.isQuiet()).toBe(true);
    messages.subscribe({ complete: () => seen.push('complete') });
    TestBed.resetTestingModule();
    expect(seen).toEqual([{ topic: 'a.b', event: 1 }, 'complete']);
  });

  it('starts a signal from a retained event, else from its initial value', () => {
    const topics = TestBed.inject(TopicDispatchService);
    topics.publish('kept', 1, { retain: true });
    const [kept, fresh] = [topics.signal('kept', 0), topics.signal('fresh', 0)];
    expect([kept(), fresh()]).toEqual([1, 0]);
    topics.publish('fresh', 2);
    expect(fresh()).toBe(2);
  });

  it('removes a listener by the function that was given', () => {
    const topics = TestBed.inject(TopicDispatchService);
    const handler = jest.fn();
    topics.on('t', handler);
    topics.removeListener('t', handler);
    expect(topics.publish('t')).toBe(0);
  });

  it('reports to an ErrorHandler that itself uses the service', () => {
    const errors: unknown[] = [];
    class Announcing {
      readonly topics = inject(TopicDispatchService);
      handleError = (error: unknown) => this.topics.publish('error', error);
    }
    TestBed.configureTestingModule({
      providers: [{ provide: ErrorHandler, useFactory: () => new Announcing() }],
    });
    const topics = TestBed.inject(TopicDispatchService);
    topics.on('error', (error) => errors.push(error));
    topics.on('t', () => JSON.parse('{'));
    topics.publish('t');
    expect(errors).toEqual([expect.objectContaining({ name: 'SyntaxError' })]);
  });

  it('does not make a publishing effect depend on what handlers read', () => {
    const topics = TestBed.inject(TopicDispatchService);
    const read = signal(0);
    const handler = jest.fn(() => read());
    topics.on('t', handler);
    TestBed.runInInjectionContext(() => effect(() => void topics.publish('t')));
    TestBed.tick();
    read.set(1);
    TestBed.tick();
    expect(handler).toHaveBeenCalledTimes(1);
  });

  it('is configured by provideTopics, which also scopes another', () => {
    @Component({ template: '', providers: [provideTopics()] })
    class Scoped {
      constructor(readonly topics: TopicDispatchService) {}
    }
    TestBed.configureTestingModule({ providers: [provideTopics({ wildcards: 'segment' })] });
    const root = TestBed.inject(TopicDispatchService);
    const fixture = TestBed.createComponent(Scoped);
    const { topics } = fixture.componentInstance;
    root.on('*', () => undefined);
    topics.on('*', () => undefined);
    expect([root.publish('a.b'), topics.publish('a.b'), topics.publish('a')]).toEqual([1, 0, 1]);
    fixture.destroy();
    expect([root.isQuiet(), topics.isQuiet()]).toEqual([false, true]);
  });
});
