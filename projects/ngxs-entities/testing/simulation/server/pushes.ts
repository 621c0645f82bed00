import { COALESCE_TIME } from '../app/features';
import { Tab } from '../app/tab';
import { clone } from '../browser/clone';
import { Settings } from '../settings';
import { Change } from './account';

/**
 * A queue of changes for each tab, in the server's order. It outlasts a reload, as a durable
 * subscription does. The first tab never closes for good, so every push reaches somebody.
 */
export class Pushes {
  private readonly queues = new Map<string, Change[]>();
  /** What each tab has been given, and may not have stored yet. */
  private readonly unacknowledged = new Map<Tab, { changes: Change[]; lastAt: number }>();

  constructor(private readonly settings: Settings) {}

  subscribe({ name }: Tab) {
    const { pushes, invalidate } = this.settings;
    if ((pushes !== 'none' || invalidate) && !this.queues.has(name)) this.queues.set(name, []);
  }

  /** Returns what the tab will never get. */
  unsubscribe({ name }: Tab) {
    const missed = this.queues.get(name) ?? [];
    this.queues.delete(name);
    return missed;
  }

  send(changes: Change[]) {
    for (const queue of this.queues.values()) queue.push(...changes);
  }

  dropAll() {
    for (const queue of this.queues.values()) queue.length = 0;
    this.unacknowledged.clear();
  }

  /** The tab has stored all that has left `coalesce`. */
  acknowledge(tab: Tab) {
    const waited = Date.now() - (this.unacknowledged.get(tab)?.lastAt ?? 0);
    if (!this.settings.coalesce || waited > COALESCE_TIME) this.unacknowledged.delete(tab);
  }

  /** What a killed tab had not stored is delivered again. */
  requeue(tab: Tab) {
    this.queues.get(tab.name)?.unshift(...(this.unacknowledged.get(tab)?.changes ?? []));
  }

  /** Delivers the tab's next push, if it has one, and describes it. */
  deliver(tab: Tab) {
    const change = this.queues.get(tab.name)?.shift();
    if (!change) return undefined;
    const changes = [...(this.unacknowledged.get(tab)?.changes ?? []), change];
    this.unacknowledged.set(tab, { changes, lastAt: Date.now() });
    const { state, id, row, written } = change;
    const { pushes, invalidate } = this.settings;
    if (invalidate) tab.publish(`${state}.changed`, {});
    if (pushes === 'none') return `${state}.changed`;
    const topic = `${state}.${row ? 'saved' : 'deleted'}`;
    const event = (pushes === 'rows' ? row : written) ?? { id };
    tab.publish(topic, clone(event));
    return `${topic} ${JSON.stringify(event)}`;
  }
}
