import { Component } from '@angular/core';
import { Routes } from '@angular/router';
import { provideStates } from '@ngxs/store';
import { withEntityHistory } from 'ngxs-entities/history';
import { withStompTopics } from 'ngxs-entities/stomp';
import { LetterState } from './states';

@Component({ template: '<h2>Letters</h2>' })
class Letters {}

export default [
  {
    path: '',
    component: Letters,
    providers: [
      provideStates(
        [LetterState],
        withEntityHistory(LetterState),
        withStompTopics({
          config: { brokerURL: `ws://${location.host}/stomp` },
          subscribe: ['draft.*'],
        }),
      ),
    ],
  },
] satisfies Routes;
