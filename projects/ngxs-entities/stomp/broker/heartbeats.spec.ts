/** @jest-environment node */
import { openApplication } from '../testing/browser';
import { brokerURL } from '../testing/rabbit';

// A driven Chromium never hides a tab, so this does to intervals what it does in a hidden one.
const THROTTLE = `
  const { setInterval } = window;
  window.setInterval = (run, delay) => setInterval(run, Math.max(delay, 60_000));
`;

const link = (config = {}) => `
  import { withStompTopics } from 'ngxs-entities/stomp';
  window.link = { attempts: 0, heartbeats: 0 };
  const source = withStompTopics({
    subscribe: '#',
    config: {
      ...${JSON.stringify({ brokerURL, heartbeatOutgoing: 1000, reconnectDelay: 10, ...config })},
      beforeConnect: () => void link.attempts++,
      debug: (line) => (link.heartbeats += line === '>>> PING'),
    },
  });
`;

/** Whether the link sends five heartbeats before the broker hangs up on it. */
async function survives(...parameters: Parameters<typeof openApplication>) {
  const { until, read } = await openApplication(...parameters);
  await until('link.heartbeats >= 5 || link.attempts > 1');
  return read('link.attempts === 1');
}

describe('heartbeats', () => {
  it('go on while the timers of the page are throttled', async () => {
    expect(await survives(THROTTLE + link())).toBe(true);
  });

  it('stop in such a page if the config asks for a timer', async () => {
    expect(await survives(THROTTLE + link({ heartbeatStrategy: 'interval' }))).toBe(false);
  });

  it('come from a timer where the page may start no worker', async () => {
    const headers = { 'content-security-policy': "worker-src 'self'" };
    expect(await survives(link(), { headers })).toBe(true);
  });
});
