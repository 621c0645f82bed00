import { AsyncPipe } from '@angular/common';
import { ChangeDetectionStrategy, Component, NgZone } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { injectTopics, TopicDispatchService } from 'ngxs-entities/topics';

@Component({
  template: `{{ latest() }}`,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
class SignalView {
  readonly latest = injectTopics().signal('news', 'none');
}

@Component({
  template: `{{ (messages | async)?.event }}`,
  imports: [AsyncPipe],
  changeDetection: ChangeDetectionStrategy.OnPush,
})
class ObservableView {
  readonly messages = injectTopics().observe('news');
}

/** What a view shows once 'fresh' is published outside the zone. Nothing forces a check. */
export async function textAfterNews(view: new () => unknown) {
  const fixture = TestBed.createComponent(view);
  fixture.autoDetectChanges();
  await fixture.whenStable();
  const topics = TestBed.inject(TopicDispatchService);
  TestBed.inject(NgZone).runOutsideAngular(() => topics.publish('news', 'fresh'));
  await fixture.whenStable();
  return fixture.nativeElement.textContent;
}

/** The tests that run both with zones and without. */
export function describeViews() {
  it.each([SignalView, ObservableView])('updates %p from outside the zone', async (view) => {
    expect(await textAfterNews(view)).toBe('fresh');
  });
}
