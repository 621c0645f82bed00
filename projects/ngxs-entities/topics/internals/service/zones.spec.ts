import 'zone.js';
import {
  ChangeDetectionStrategy,
  Component,
  NgZone,
  provideZoneChangeDetection,
} from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { describeViews, textAfterNews } from '../../testing/describe-views';
import { injectTopics } from './topic-dispatch-service';

describe('TopicDispatchService with zones', () => {
  beforeEach(() => {
    TestBed.configureTestingModule({ providers: [provideZoneChangeDetection()] });
    expect(TestBed.inject(NgZone).run(NgZone.isInAngularZone)).toBe(true);
  });

  describeViews();

  it('updates a plain field that a handler sets', async () => {
    @Component({ template: '{{ text }}', changeDetection: ChangeDetectionStrategy.Default })
    class FieldView {
      text = 'none';
      constructor() {
        injectTopics().on('news', (text) => (this.text = text));
      }
    }
    expect(await textAfterNews(FieldView)).toBe('fresh');
  });
});
