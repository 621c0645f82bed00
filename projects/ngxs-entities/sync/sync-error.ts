import { EntityId, EntityStateError } from 'ngxs-entities';
import { describe, located } from 'ngxs-entities/internals';

/** Why a request failed. It has `status` and `body` if the server answered. */
export type SyncError<Body = unknown> = EntityStateError & {
  readonly status?: number;
  readonly body?: Body;
};

/** A request failed, or its reply cannot be used. */
export class EntitySyncError extends EntityStateError {
  /** The HTTP status, which is 0 after a network error. */
  readonly status: number | undefined;
  // The error is put in the model, and NGXS's development freeze must not reach a live response.
  readonly #cause: unknown;

  constructor(code: string, message: string, cause?: unknown) {
    super(message);
    this.code = code;
    this.status = statusOf(cause);
    this.#cause = cause;
  }

  /** The body of the server's error reply, such as the messages of a 422. */
  get body(): unknown {
    const { error, body } = Object(this.#cause) as { error?: unknown; body?: unknown };
    return this.status ? (error ?? body) : undefined;
  }

  /** What went wrong underneath: an `HttpErrorResponse`, or what a backend or `read` threw. */
  override get cause(): unknown {
    return this.#cause;
  }
}

export function statusOf(error: unknown): number | undefined {
  const status = (error as { status?: unknown } | undefined)?.status;
  return typeof status === 'number' ? status : undefined;
}

export function isGone(error: unknown): boolean {
  return statusOf(error) === 404 || statusOf(error) === 410;
}

export function messageOf(error: unknown): string {
  const message = (error as { message?: unknown } | undefined)?.message;
  return typeof message === 'string' ? message : describe(error);
}

export function invalidReply(
  problem: string,
  state: string,
  id?: EntityId,
  cause?: unknown,
): EntitySyncError {
  return located(new EntitySyncError('INVALID_REPLY', `The reply ${problem}`, cause), state, id);
}

export function parentFailed(state: string, id: EntityId | undefined): EntitySyncError {
  const message =
    'The request was not sent, because an entity that it refers to could not be created';
  return located(new EntitySyncError('CREATE_FAILED', message), state, id);
}

/** Whatever ended a request, as an `EntityStateError`. */
export function requestError(cause: unknown, state: string, id?: EntityId): SyncError {
  if (cause instanceof EntityStateError) return cause;
  const message = `The request failed: ${messageOf(cause)}`;
  return located(new EntitySyncError('REQUEST_FAILED', message, cause), state, id);
}
