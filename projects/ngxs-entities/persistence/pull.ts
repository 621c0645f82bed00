import { Log } from 'ngxs-entities/internals';
import { Members } from './members';
import { FROM_STORAGE, Replica } from './replica';
import { readTogether } from './storage/read-together';

/** Reads what these states lack, and puts it in the store in one commit. */
export async function pull(
  db: IDBDatabase,
  replicas: Replica[],
  members: Members,
  log: Log,
): Promise<void> {
  const sessions = replicas.map(({ unsaved }) => unsaved);
  const isLoad = replicas.some(({ revision }) => revision === undefined);
  const all = await readTogether(db, replicas);
  const succeed = (replica: Replica): void => {
    replica.setFailure(undefined);
    members.considerCompaction(replica);
  };
  const receive = (): void => {
    const current = replicas.filter((one, at) => members.has(one) && one.unsaved === sessions[at]);
    log.commit({ origin: { kind: isLoad ? 'storage' : 'tab', detail: FROM_STORAGE } }, (commit) => {
      for (const replica of current) replica.receive(commit, all[replicas.indexOf(replica)]);
    });
    current.filter(({ unsaved }) => isLoad || unsaved.isEmpty).forEach(succeed);
  };

  const first = replicas.find(({ revision }, at) => all[at].revision !== revision);
  if (!first) return replicas.filter(({ unsaved }) => unsaved.isEmpty).forEach(succeed);
  await new Promise<void>((done) =>
    log.act(first.feed, isLoad ? 'hydrate' : 'receive', undefined, receive, done),
  );
}
