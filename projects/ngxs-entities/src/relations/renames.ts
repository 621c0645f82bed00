import { Commit, EntityId, LoggedFeed } from 'ngxs-entities/internals';
import { Relation } from './relation';

export interface Rename {
  readonly from: EntityId;
  readonly to: EntityId;
}

/** By the key that a row had. They hold all at once, since two rows may have swapped ids. */
export type Renames = Map<string, Rename>;

/** The ids that the handlers of a commit have changed, each with the one that its row ends with. */
export function stagedRenames(commit: Commit, feed: LoggedFeed): Renames {
  const renames: Renames = new Map();
  for (const { intents } of [...(commit.find(feed)?.steps() ?? [])].reverse()) {
    const ofStep = intents.flatMap((intent) =>
      intent.kind === 'patch' && intent.id !== intent.formerId
        ? { from: intent.formerId, to: renames.get(`${intent.id}`)?.to ?? intent.id }
        : [],
    );
    for (const rename of ofStep) renames.set(`${rename.from}`, rename);
  }
  return renames;
}

/** Those, and the ones that came as operations: from the server, or an undo. */
export function renamesIn(commit: Commit, feed: LoggedFeed): Renames {
  const renames: Renames = new Map();
  for (const { id: to, formerId: from } of commit.edit(feed).changes.values()) {
    if (from === undefined || from === to) continue;
    // Another row may have taken the id that a create had proposed.
    if (`${from}` === `${to}` || !feed.log.base.row(`${from}`))
      renames.set(`${from}`, { from, to });
  }
  return new Map([...renames, ...stagedRenames(commit, feed)]);
}

/** The keys of the children whose reference a handler of this commit has set. */
export function setByHandlers(commit: Commit, { child, field }: Relation): Set<string> {
  const intents = (commit.find(child)?.steps() ?? []).flatMap((step) => step.intents);
  return new Set(
    intents.flatMap((intent) =>
      intent.kind === 'put' || ('given' in intent && field in intent.given) ? `${intent.id}` : [],
    ),
  );
}

/** The new id. A reference that spelled a number as text, or the other way round, goes on doing so. */
export function renamed(reference: EntityId, { from, to }: Rename): EntityId {
  if (typeof reference === typeof from) return to;
  if (typeof reference === 'string') return `${to}`;
  return `${+to}` === `${to}` ? +to : to;
}
