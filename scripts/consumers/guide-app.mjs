import assert from 'node:assert/strict';
import { serveDemo } from '../../integration/serve/production.mjs';
import { commandIn } from './documented-commands.mjs';
import { TRIALS } from './guide-trials.mjs';
import { follow, GUIDE, stepsOfGuide } from './guide.mjs';
import { open } from './visit.mjs';
import { NG, Workspace } from './workspace.mjs';

/** Chromium logs the refusal that the guide provokes. */
const REFUSAL = /status of 422/;

/** Follows the guide in a new app. After each step that says "Try it", builds the app and tries. */
export async function followGuide(t) {
  const [, , name, ...flags] = commandIn(GUIDE, /^ng new /);
  assert.equal(name, 'app');
  const workspace = await Workspace.create(21, ...flags);

  async function run(...words) {
    const command = words.join(' ');
    // The flag answers the question that a terminal would ask.
    if (/^ng add /.test(command)) await workspace.ng(...words.slice(1), '--skip-confirmation');
    // The workspace is made above, and the servers start below.
    else assert.match(command, /^(ng new |cd app$|node |ng serve )/);
  }

  const steps = stepsOfGuide();
  assert.deepEqual(
    steps.filter(({ hasTrial }) => hasTrial).map(({ heading }) => heading),
    Object.keys(TRIALS),
  );
  for (const step of steps) {
    await follow(step, workspace.folder, run);
    if (!step.hasTrial) continue;
    await t.test(step.heading, async (t) => {
      const app = await serveDemo({}, await workspace.build('development'));
      t.after(app.close);
      await open(app.url, TRIALS[step.heading], REFUSAL);
    });
  }

  await t.test('the finished app builds for production, and works', async (t) => {
    const folder = await workspace.build();
    for (const trial of Object.values(TRIALS)) {
      const app = await serveDemo({}, folder);
      t.after(app.close);
      await open(app.url, trial, REFUSAL);
    }
  });

  await t.test("the guide's two servers run it, on free ports", async (t) => {
    workspace.env.PORT = '0';
    const api = await workspace.serve(...commandIn(GUIDE, /^node /).slice(1));
    t.after(api.stop);
    workspace.edit('proxy.config.mjs', /http:\/\/127\.0\.0\.1:3000/, api.url);
    const app = await workspace.serve(NG, ...commandIn(GUIDE, /^ng serve /).slice(1), '--port=0');
    t.after(app.stop);
    await open(app.url, TRIALS["9. Follow other people's changes"]);
  });
}
