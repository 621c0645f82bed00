import { describeRequest, isRead, Request } from '../server/server';
import { World } from '../world';
import { Violation } from './violation';

/** Well within a lease, which was taken shortly before its request left. */
const SURELY_LEASED = 5000;

/** A tab whose storage has failed sends without a lease. */
const isSound = ({ tab }: Request) => !tab.errors.length;

/** What must hold of each request as it leaves. */
export function checkRequest(world: World, request: Request) {
  const { server, secrets } = world;
  if (request.key) request.firstSentAt = server.keys.sent(request).sentAt;
  world.doubts.sent(request);
  const text = describeRequest(request);
  secrets.expectNothingWiped('a request of the next user', text);
  secrets.expectNoTemporaryId('a request', text);
  // An undo makes temporary ids that no step has seen.
  if ([request.id, request.body?.id, request.body?.customerId].some((id) => id < 0))
    throw new Violation('A temporary id stays in its tab', `a request is ${text}`);
  if (!world.settings.offline || isRead(request)) return;
  world.ledger.sent(request);
  // A thawed tab may have outlived its lease, or store late that it has let go of one.
  if (!world.hadFreeze) expectOneSender(request, server.awaited);
}

/** The key keeps a second sender from doing harm, so only this check can tell of one. */
function expectOneSender(request: Request, awaited: Request[]) {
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
