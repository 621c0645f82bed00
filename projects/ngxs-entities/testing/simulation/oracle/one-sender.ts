import { describeRequest, Request } from '../server/server';
import { Violation } from './violation';

/** Well within a lease, which was taken shortly before its request left. */
const SURELY_LEASED = 5000;

/** A tab whose storage has failed sends without a lease. */
const isSound = ({ tab }: Request) => !tab.errors.length;

/** The key keeps a second sender from doing harm, so only this check can tell of one. */
export function expectOneSender(request: Request, awaited: Request[]) {
  const rival = awaited.find(
    (other) =>
      other !== request &&
      other.key === request.key &&
      request.sentAt - other.sentAt < SURELY_LEASED &&
      [other, request].every(isSound),
  );
  if (rival)
    throw new Violation(
      'One tab sends a write at a time',
      `${describeRequest(request)} leaves while ${rival.tab.name} is sending it`,
    );
}
