/** The stable `code` of a `TopicError`. */
export type TopicErrorCode =
  | 'INVALID_HANDLER'
  | 'INVALID_TOPIC'
  | 'INVALID_OPTION'
  | 'ORDER_CYCLE'
  | 'NESTED_TOO_DEEP'
  | 'SUBSCRIPTION_ENDED'
  | 'INVALID_ACTION'
  | 'FEEDBACK_LOOP'
  | 'MALFORMED_MESSAGE'
  | 'NOT_FORWARDED'
  | 'BROKER_ERROR';

/** What the dispatcher, the store bridge and the broker link throw or report. */
export class TopicError extends Error {
  override readonly name = 'TopicError';

  constructor(
    readonly code: TopicErrorCode,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}
