/**
 * Opens a tab that Playwright does not drive, in the profile on disk of a browser from `launch`.
 * Playwright keeps its own pages in focus, so that they cannot freeze, and records their requests.
 */
export async function openBareTab(browser, url) {
  const devTools = await browser.newBrowserCDPSession();
  const { targetId } = await devTools.send('Target.createTarget', {
    url: 'about:blank',
    newWindow: true,
  });
  const { sessionId } = await devTools.send('Target.attachToTarget', { targetId });

  /** By the id of a command, or the name of an event. */
  const listeners = new Map();
  const next = (key) => new Promise((resolve) => listeners.set(key, resolve));
  devTools.on('Target.receivedMessageFromTarget', ({ message }) => {
    const { id, method, ...outcome } = JSON.parse(message);
    listeners.get(id ?? method)?.(outcome);
  });

  let lastId = 0;
  async function send(method, params = {}) {
    const message = JSON.stringify({ id: ++lastId, method, params });
    const [{ result, error }] = await Promise.all([
      next(lastId),
      devTools.send('Target.sendMessageToTarget', { sessionId, message }),
    ]);
    if (error) throw new Error(`${method}: ${error.message}`);
    return result;
  }

  await send('Page.enable');
  await Promise.all([next('Page.loadEventFired'), send('Page.navigate', { url })]);
  return {
    send,
    async evaluate(work, argument) {
      const { result, exceptionDetails } = await send('Runtime.evaluate', {
        expression: `(${work})(${JSON.stringify(argument)})`,
        awaitPromise: true,
        returnByValue: true,
      });
      if (exceptionDetails) throw new Error(result.description);
      return result.value;
    },
    close: () => devTools.send('Target.closeTarget', { targetId }),
  };
}
