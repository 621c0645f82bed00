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
  }

  /** Delivers the tab's next push, if it has one, and describes it. */
  deliver(tab: Tab) {
    const change = this.queues.get(tab.name)?.shift();
    if (!change) return undefined;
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
