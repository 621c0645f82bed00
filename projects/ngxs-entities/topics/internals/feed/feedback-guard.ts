import { TopicError } from 'ngxs-entities/dispatcher/internals';
import type { Trail } from '../service/cause';
import type { StoreQueue } from './store-queue';

const MAX_ROUNDS = 100;
const MAX_FEEDBACK_TURNS = 10_000;

/**
 * Stops the routes of a store that feed themselves. NGXS queues nested dispatches, so such a loop
 * never shows as nested emits: it has to be followed through the store.
 */
export class FeedbackGuard {
  private feedback: Trail['feedback'];

  constructor(private readonly queue: StoreQueue) {}

  /** The trail of a route's turn, or nothing in a loop that was stopped. Throws to stop one. */
  admit(route: object, topic: string, known: Trail | undefined): Trail | undefined {
    // What an action handler publishes by hand has no trail, so the action under way is a guess.
    const previous = known ?? this.queue.underWay();
    const length = (previous?.length ?? 0) + 1;
    let earlier = known ?? previous?.previous;
    while (earlier && earlier.route !== route) {
      earlier = earlier.previous;
    }
    if (!earlier && length <= MAX_ROUNDS) {
      return { route, previous, length, feedback: undefined };
    }

    const feedback = this.feedbackOfThisTask();
    if (feedback.stopped || previous?.feedback?.stopped) {
      return undefined;
    }
    // A loop that branches would fill the memory long before its hundredth round.
    if (length > MAX_ROUNDS || ++feedback.turns > MAX_FEEDBACK_TURNS) {
      feedback.stopped = true;
      throw new TopicError(
        'FEEDBACK_LOOP',
        `The route for '${topic}' keeps receiving events that its own actions cause, and was ` +
          `stopped in round ${length}. Return nothing for such events, or set 'remoteOnly'.`,
      );
    }
    return { route, previous, length, feedback };
  }

  private feedbackOfThisTask(): NonNullable<Trail['feedback']> {
    if (!this.feedback) {
      this.feedback = { turns: 0, stopped: false };
      queueMicrotask(() => (this.feedback = undefined));
    }
    return this.feedback;
  }
}
