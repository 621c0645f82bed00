import { COALESCE_TIME } from './app/features';
import { Area, AREAS } from './app/states';
import { Tab } from './app/tab';
import { Browser } from './browser/browser';
import { endOfTask } from './browser/clock';
import { Doubts } from './oracle/doubts';
import { watchEmissions } from './oracle/emissions';
import { NotesModel } from './oracle/notes-model';
import { Secrets } from './oracle/secrets';
import { show, Violation } from './oracle/violation';
import { Account, Change } from './server/account';
import { Pushes } from './server/pushes';
import { describeRequest, Request, Server } from './server/server';
import { Settings } from './settings';

/** Longer than any wait of the library's that is not a timeout. */
const LONG_WAIT = 60_000;
const MAX_ROUNDS = 500;

/** The tabs, what lies between them, and the oracle's records of one run. */
export class World {
  readonly tabs: Tab[] = [];
  readonly secrets = new Secrets();
  readonly server: Server;
  readonly pushes: Pushes;
  doubts: Doubts;
  notes = new NotesModel();
  lastLocalId = 0;
  /** A wipe that not every tab has heard of yet. */
  signingOut: readonly Area[] | undefined;
  private violation: unknown;

  constructor(
    readonly settings: Settings,
    readonly browser: Browser,
    readonly log: (line: string) => void,
  ) {
    this.doubts = new Doubts(settings);
    this.pushes = new Pushes(settings);
    this.server = new Server(this.newAccount(), {
      sent: (request) => this.verify(() => this.checkRequest(request)),
      changed: (changes, request) => this.serverChanged(changes, request),
      confirmed: (request) =>
        request.account === this.server.account && this.doubts.confirmed(request),
    });
  }

  /** The tab has not loaded its storage yet. */
  async open(name: string) {
    const { channels } = this.browser;
    channels.opener = name;
    const tab = new Tab(name, this.settings, this.server);
    await endOfTask();
    channels.opener = undefined;
    this.tabs.push(tab);
    this.tabs.sort((a, b) => (a.name < b.name ? -1 : 1));
    this.pushes.subscribe(tab);
    watchEmissions(this, tab);
    return tab;
  }

  /** Storage promises nothing of what is not `saved`, so the tab is given time for that. */
  async close(tab: Tab) {
    if (this.settings.coalesce) await this.browser.clock.advance(COALESCE_TIME);
    await this.until(() => tab.saved, tab);
    this.doubts.closing(this.requestsOf(tab), []);
    this.tabs.splice(this.tabs.indexOf(tab), 1);
    tab.close();
    await endOfTask();
    this.expectNoErrors(tab);
  }

  serverChanged(changes: Change[], request?: Request) {
    if (!this.signingOut?.includes('shop')) this.pushes.send(changes);
    this.doubts.serverChanged(changes, request);
  }

  /** Lets storage and the tabs catch up with each other. The server stays as it is. */
  async share() {
    await this.until(() => this.tabs.every((tab) => tab.saved));
    this.notes.shared();
  }

  /** The next user comes only when the wipe is over, since no tab can obey one that it has not heard of. */
  async signIn() {
    if (!this.signingOut) return;
    await this.share();
    for (const area of this.signingOut) this.secrets.nextUser(area);
    if (this.signingOut.includes('notes')) this.notes = new NotesModel();
    if (this.signingOut.includes('shop')) {
      this.server.account = this.newAccount();
      this.doubts = new Doubts(this.settings);
    }
    this.signingOut = undefined;
    this.log('the wipe is over, and the next user signs in');
    for (const tab of this.tabs)
      this.secrets.expectNothingWiped(
        tab.name,
        JSON.stringify([tab.store.snapshot(), tab.render()]),
      );
    await this.tick();
  }

  /** Delivers and answers everything, oldest first, until nothing more happens. */
  async settle() {
    const { clock } = this.browser;
    await this.signIn();
    const limit = clock.now + LONG_WAIT;
    for (let round = 0; round < MAX_ROUNDS; round++) {
      await this.share();
      await this.tick();
      const [request] = this.server.requests;
      if (request) this.server.answer(request, 'whole');
      const busy = request || this.tabs.some((tab) => this.pushes.deliver(tab));
      await this.tick();
      if (!busy && (await this.isAtRest(limit))) return;
    }
    throw new Violation('Everything ends', `the tabs are still busy after ${MAX_ROUNDS} rounds`);
  }

  /** Ends a step. The library stamps by the clock, so no two steps share a millisecond. */
  async tick() {
    for (const tab of this.tabs) tab.render();
    await endOfTask();
    await this.browser.clock.advance(1);
    if (this.violation) throw this.violation;
    for (const tab of this.tabs) {
      this.expectNoErrors(tab);
      if (!this.requestsOf(tab).length) this.doubts.idle(tab);
    }
  }

  /** For a check that runs inside the library's calls, where a throw would be swallowed. */
  verify(check: () => void) {
    try {
      check();
    } catch (violation) {
      this.violation ??= violation;
    }
  }

  private async isAtRest(limit: number) {
    const { clock, disk, channels } = this.browser;
    const busy = (await disk.work(1)) || (await channels.deliver()) || this.server.requests.length;
    return !busy && !(await clock.runNextTimer(limit));
  }

  /** Runs storage, and delivers messages to one tab or to all. Time passes only if that is not enough. */
  private async until(done: () => boolean, listener?: Tab) {
    const { clock, disk, channels } = this.browser;
    for (let round = 0; round < MAX_ROUNDS; round++) {
      if ((await disk.work(50)) || (await channels.deliver(listener?.name))) continue;
      if (done()) return;
      if (!(await channels.deliver()) && !(await clock.runNextTimer(clock.now + LONG_WAIT))) break;
    }
    const statuses = this.tabs.map((tab) => [
      tab.name,
      AREAS.shop.map((state) => tab.storageStatus(state)),
      tab.storageStatus('notes'),
    ]);
    throw new Violation('Everything ends', `storage does not come to rest: ${show(statuses)}`);
  }

  private requestsOf(tab: Tab) {
    return this.server.requests.filter((request) => request.tab === tab);
  }

  private checkRequest(request: Request) {
    this.doubts.sent(request);
    const text = describeRequest(request);
    this.secrets.expectNothingWiped('a request of the next user', text);
    this.secrets.expectNoTemporaryId('a request', text);
    // An undo makes temporary ids that no step has seen.
    if ([request.id, request.body?.id, request.body?.customerId].some((id) => id < 0))
      throw new Violation('A temporary id stays in its tab', `a request is ${text}`);
  }

  private expectNoErrors({ name, errors }: Tab) {
    if (errors.length)
      throw new Violation('Nothing reaches the ErrorHandler', `${name} got ${show(errors[0])}`);
  }

  private newAccount() {
    return new Account(this.settings, () => this.secrets.text('shop'));
  }
}
