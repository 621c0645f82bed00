import { expectSame } from '../oracle/violation';
import { Outcome, Request } from './server';

const IN_PROGRESS: Outcome = { status: 409, error: { title: 'This Idempotency-Key is in use' } };

const payloadOf = ({ state, operation, id, body }: Request) => ({ state, operation, id, body });

/** Honours `Idempotency-Key`: one request of each key is dealt with, and the others get its outcome. */
export class Keys {
  private readonly firstSent = new Map<string, Request>();
  private readonly owners = new Map<string, Request>();

  /** Returns the first request that had this key. */
  sent(request: Request) {
    const key = request.key!;
    const first = this.firstSent.get(key) ?? request;
    this.firstSent.set(key, first);
    expectSame(
      'A key comes with one payload',
      `what ${request.tab.name} sends again`,
      payloadOf(request),
      payloadOf(first),
    );
    return first;
  }

  isInProgress(request: Request) {
    return this.owners.get(request.key!) === request && !request.outcome;
  }

  /** The outcome for a repeat. There is none for the request that is to be dealt with. */
  begin(request: Request): Outcome | undefined {
    const { key } = request;
    if (!key) return undefined;
    const owner = this.owners.get(key) ?? request;
    this.owners.set(key, owner);
    return owner === request ? undefined : (owner.outcome ?? IN_PROGRESS);
  }
}
