import { COALESCE_TIME } from './app/features';
import { Area, AREAS, Synced } from './app/states';
import { Tab } from './app/tab';
import { Browser } from './browser/browser';
import { endOfTask } from './browser/clock';
import { Page, runIn } from './browser/page';
import { Doubts } from './oracle/doubts';
import { watchEmissions } from './oracle/emissions';
import { Ledger } from './oracle/ledger';
import { NotesModel } from './oracle/notes-model';
import { checkRequest } from './oracle/requests';
import { Secrets } from './oracle/secrets';
import { show, Violation } from './oracle/violation';
import { nth } from './random';
import { Account, Change } from './server/account';
import { Pushes } from './server/pushes';
import { Request, Server } from './server/server';
import { Settings } from './settings';

/** Longer than any wait of the library's that is not a timeout. */
const LONG_WAIT = 60_000;
const MAX_ROUNDS = 1000;

/** The tabs, what lies between them, and the oracle's records of one run. */
export class World {
  readonly tabs: Tab[] = [];
  readonly secrets = new Secrets();
  readonly server: Server;
  readonly pushes: Pushes;
  doubts: Doubts;
  ledger: Ledger;
  notes = new NotesModel();
  lastLocalId = 0;
  lastWrite = 0;
  /** A wipe that not every tab has heard of yet. */
  signingOut: readonly Area[] | undefined;
  hadFreeze = false;
  /** A killed tab may have stored something without living to say so. */
  private hasSilentWrites = false;
  private violation: unknown;

  constructor(
    readonly settings: Settings,
    readonly browser: Browser,
    readonly log: (line: string) => void,
  ) {
    this.doubts = this.newDoubts();
    this.ledger = new Ledger(settings, browser.channels);
    this.pushes = new Pushes(settings);
    this.server = new Server(this.newAccount(), {
      sent: (request) => this.verify(() => checkRequest(this, request)),
      changed: (changes, request) => this.serverChanged(changes, request),
      handled: (request) => request.key && this.verify(() => this.ledger.handled(request)),
      confirmed: (request) =>
        request.account === this.server.account && this.doubts.confirmed(request),
    });
  }

  get awake() {
    return this.tabs.filter(({ page }) => page.state === 'awake');
  }

  get frozen() {
    return this.tabs.filter(({ page }) => page.state === 'frozen');
  }

  /** Whether storage is at rest, and each tab has had the messages of the others. */
  private get isShared() {
    return !this.browser.channels.hasMessages() && this.browser.disk.isIdle;
  }

  /** A tab to kill or freeze. Those that are in the middle of something come first. */
  victim(pick: number) {
    const sending = this.server.awaited.filter(({ key }) => key).map(({ tab }) => tab);
    return nth([...sending, ...this.tabs.filter((tab) => !tab.saved), ...this.tabs], pick)!;
  }

  /** Whether one tab, or any, has writes pending. With `offline`, it may yet hear of some. */
  mayHavePending(state: Synced, tab?: Tab) {
    const { offline } = this.settings;
    if ((tab && !offline ? [tab] : this.tabs).some((one) => one.pendingIds(state).length))
      return true;
    return offline && (!this.isShared || this.hasSilentWrites || this.frozen.length > 0);
  }

  /** The tab has not loaded its storage yet. */
  async open(name: string) {
    const page = new Page(name);
    const tab = runIn(page, () => new Tab(page, this.settings, this.server));
    await endOfTask();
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
    this.observe(tab);
    if (!this.settings.offline) this.doubts.closing(this.requestsOf(tab), []);
    this.tabs.splice(this.tabs.indexOf(tab), 1);
    tab.close();
    await endOfTask();
    this.expectNoErrors(tab);
  }

  /** With no `pagehide`. What it was committing may or may not be lost. */
  async kill(tab: Tab, losesCommits: boolean) {
    this.observe(tab);
    this.hasSilentWrites ||= !tab.saved;
    if (tab.storageStatus('notes') !== 'saved') this.notes.lost(tab);
    // Its storage had failed, and said so. It was sending from memory.
    if (tab.errors.length) this.doubts.closing(this.requestsOf(tab), []);
    this.doubts.killed(tab);
    this.pushes.requeue(tab);
    this.tabs.splice(this.tabs.indexOf(tab), 1);
    tab.page.kill(losesCommits);
    tab.close();
    await endOfTask();
  }

  thaw(tab: Tab | undefined) {
    if (!tab) return;
    this.log(`${tab.name} is thawed`);
    tab.thaw();
  }

  /** Time passes, in which storage works and messages arrive. The server stays as it is. */
  async pass(milliseconds: number) {
    const { clock, channels } = this.browser;
    const end = clock.now + milliseconds;
    this.log(`${milliseconds / 1000} s pass`);
    for (let round = 0; round < MAX_ROUNDS; round++) {
      this.enforceOutage();
      if ((await this.store()) || (await channels.deliver()) || (await clock.runNextTimer(end)))
        continue;
      clock.now = end;
      return;
    }
    throw new Violation('Everything ends', `time stands still for ${MAX_ROUNDS} rounds`);
  }

  serverChanged(changes: Change[], request?: Request) {
    if (!this.signingOut?.includes('shop')) this.pushes.send(changes);
    this.doubts.serverChanged(changes, request);
  }

  /** Lets storage and the tabs catch up with each other. The server stays as it is. */
  async share() {
    await this.until(() => this.awake.every((tab) => tab.saved));
    if (!this.frozen.length && !this.hasSilentWrites) this.notes.shared();
  }

  /** The next user comes only when the wipe is over, since no tab can obey one that it has not heard of. */
  async signIn() {
    if (!this.signingOut) return;
    await this.share();
    for (const area of this.signingOut) this.secrets.nextUser(area);
    if (this.signingOut.includes('notes')) this.notes = new NotesModel();
    if (this.signingOut.includes('shop')) {
      this.server.account = this.newAccount();
      this.doubts = this.newDoubts();
      this.ledger = new Ledger(this.settings, this.browser.channels);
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
    await this.recover();
    let limit = clock.now + LONG_WAIT;
    for (let round = 0; round < MAX_ROUNDS; round++) {
      await this.share();
      await this.tick();
      const [request] = this.server.requests;
      if (request) this.server.answer(request, 'whole');
      if (request?.key) limit = clock.now + LONG_WAIT;
      for (const tab of this.settings.offline ? this.tabs : [])
        if (tab.isUnauthorized) tab.resume();
      const busy = request || this.tabs.some((tab) => this.pushes.deliver(tab));
      await this.tick();
      if (!busy && (await this.isAtRest(limit))) return;
    }
    throw new Violation('Everything ends', `the tabs are still busy after ${MAX_ROUNDS} rounds`);
  }

  /** Ends a step. The library stamps by the clock, so no two steps share a millisecond. */
  async tick() {
    this.enforceOutage();
    for (const tab of this.awake) tab.render();
    await endOfTask();
    await this.browser.clock.advance(1);
    if (this.violation) throw this.violation;
    this.doubts.tick(this.isShared);
    for (const tab of this.tabs) {
      this.expectNoErrors(tab);
      this.observe(tab);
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

  /** Tells the oracle what a tab has stored, and whether it has anything left to send. */
  private observe(tab: Tab) {
    if (!this.settings.offline) {
      if (!this.requestsOf(tab).length) this.doubts.idle(tab);
      return;
    }
    this.ledger.observe(tab);
    if (!AREAS.shop.some((state) => this.mayHavePending(state))) this.doubts.idle(tab);
    if (!tab.saved) return;
    this.doubts.saved(tab);
    this.pushes.acknowledge(tab);
  }

  private enforceOutage() {
    const { server } = this;
    if (server.outage === undefined) return;
    for (const request of server.awaited) server.fail(request, server.outage);
  }

  /** Ends the outage and the freezes. A tab learns of a silent write when the user turns to it. */
  private async recover() {
    this.server.outage = undefined;
    this.frozen.forEach((tab) => this.thaw(tab));
    if (!this.hasSilentWrites) return;
    await this.share();
    for (const tab of this.tabs) tab.comeIntoView();
    await endOfTask();
    this.hasSilentWrites = false;
  }

  private async isAtRest(limit: number) {
    const { clock, disk, channels } = this.browser;
    const busy = (await disk.work(1)) || (await channels.deliver()) || this.server.requests.length;
    return !busy && !(await clock.runNextTimer(limit));
  }

  /** A connection that is closing keeps fake-indexeddb busy for as long as any transaction is open. */
  private async store() {
    const { disk } = this.browser;
    const wasBusy = await disk.work(300);
    if (!disk.isIdle) this.thawInTheWay();
    return wasBusy;
  }

  /** A browser does not leave a page frozen that others wait for. */
  private thawInTheWay() {
    const tab = this.frozen.find(({ page }) => page.isInTheWay);
    this.thaw(tab);
    return !!tab;
  }

  /** Runs storage, and delivers messages to one tab or to all. Time passes only if that is not enough. */
  private async until(done: () => boolean, listener?: Tab) {
    const { clock, channels } = this.browser;
    for (let round = 0; round < MAX_ROUNDS; round++) {
      if ((await this.store()) || (await channels.deliver(listener?.name))) continue;
      if (done()) return;
      if (this.thawInTheWay()) continue;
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

  private expectNoErrors({ name, errors: all, page }: Tab) {
    // To a tab that is frozen as it starts, the database really does take long to open.
    const errors = all.filter((error: any) => !page.wasFrozen || error.code !== 'STORAGE_BLOCKED');
    if (errors.length)
      throw new Violation('Nothing reaches the ErrorHandler', `${name} got ${show(errors[0])}`);
  }

  private newDoubts() {
    return new Doubts(this.settings, (state, tab) => this.mayHavePending(state, tab));
  }

  private newAccount() {
    return new Account(this.settings, () => this.secrets.text('shop'));
  }
}
