import { EntityId } from 'ngxs-entities';
import { Commit, failure, Log, LoggedFeed, oneFor, StateFeed } from 'ngxs-entities/internals';
import { NewIds } from './new-ids';
import { oppositeOf } from './opposite';
import { Recreation } from './recreation';
import { ServerStep } from './server-step';

/** Makes steps of the server writes of one store, and sends their opposites. */
export class ServerSteps {
  private readonly ids = new NewIds();
  /** The destroys that the server has not answered, by key. */
  private readonly destroys = oneFor<object, Map<string, ServerStep>>(() => new Map());

  /** @param followId Has the steps of local writes follow a row to another id. */
  constructor(
    private readonly log: Log,
    private readonly followId: (feed: StateFeed<unknown>, former: string, id: EntityId) => void,
  ) {}

  /** The step of the first write that a commit has queued. Any others follow from that one. */
  stepOf(commit: Commit, feed: StateFeed<unknown>): ServerStep | undefined {
    const write = commit.find(feed as LoggedFeed)?.edit?.issued[0];
    const step = write && new ServerStep(feed as LoggedFeed, write);
    if (!write || !step?.hasOpposite) return undefined;
    const key = `${write.id}`;
    if (write.operation === 'destroy') {
      step.noteCascade(commit);
      this.destroys(feed).set(key, step);
    }
    write.outcome.result$
      .subscribe({ next: () => step.confirmed(), error: () => undefined })
      .add(() => {
        step.isPending = false;
        if (this.destroys(feed).get(key) === step) this.destroys(feed).delete(key);
      });
    return step;
  }

  /** A confirmed destroy may take rows along that it had not hidden. */
  note(commit: Commit): void {
    for (const [feed, { edit }] of commit.writes) {
      if (edit?.ended) this.ids.clear(feed as LoggedFeed);
      if (commit.cause.origin?.kind !== 'server') continue;
      for (const id of edit?.removed ?? []) this.destroys(feed).get(`${id}`)?.noteCascade(commit);
    }
  }

  /** Queues the opposite of a step. Says whether anything was left of it. */
  revert(commit: Commit, step: ServerStep): boolean {
    const { feed, write } = step;
    const { server, setup } = feed.log;
    if (!server)
      throw failure(
        'NOT_REGISTERED',
        'The state is no longer synced, so its write cannot be undone',
        setup.state,
        write.id,
      );
    const edit = commit.edit(feed);
    if (write.operation === 'destroy') this.recreate(commit, step);
    else {
      const request = oppositeOf(step, this.ids);
      if (request) server.prepare(request)(commit);
    }
    return edit.issued.length > 0;
  }

  private recreate(commit: Commit, step: ServerStep): void {
    const work = new Recreation(this.log, commit, this.ids);
    work.run(step);
    for (const { feed, former, create } of work.renamed) {
      const [state, { id }] = [feed as StateFeed<unknown>, create];
      this.followId(state, `${former}`, id);
      create.outcome.result$.subscribe({ error: () => this.followId(state, `${id}`, former) });
    }
  }
}
