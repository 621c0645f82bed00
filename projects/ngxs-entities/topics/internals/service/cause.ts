/** Where a message came from. It travels beside the message, out of the handlers' sight. */
export interface Cause {
  /** It came in through a source or a broker. */
  readonly remote?: boolean;
  /** Other clients know of it already, so it must not go to a broker. */
  readonly shared?: boolean;
  /** The routes that led to it. */
  readonly trail?: Trail;
}

/** One turn of a route, linked to the turn whose actions brought it about. */
export interface Trail {
  readonly route: object;
  readonly previous: Trail | undefined;
  readonly length: number;
  /** Set if the route is answering its own actions. All such turns of one task share it. */
  readonly feedback: { turns: number; stopped: boolean } | undefined;
}
