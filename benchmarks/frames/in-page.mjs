// These functions are sent to the page, so each must stand alone.
/* global document, requestAnimationFrame, window */

/**
 * Records the time between frames until the page shows that the event has landed in the store.
 * Throws if no event lands for ten seconds.
 */
export async function recordFrames({ untilEvent, scrollBy }) {
  const figure = (id) =>
    Number(document.querySelector(`[data-testid=${id}]`).textContent.replace(/\D/g, ''));
  const list = document.querySelector('[aria-label="Flights in this view"]');
  const gaps = [];
  let previous = await new Promise(requestAnimationFrame);
  const firstEvent = figure('latest');
  let latest = { event: firstEvent, time: previous };

  while (latest.event < untilEvent) {
    if (scrollBy) list.scrollTop += scrollBy;
    const time = await new Promise(requestAnimationFrame);
    gaps.push(time - previous);
    previous = time;
    const event = figure('latest');
    if (event > latest.event) latest = { event, time };
    if (time - latest.time > 10_000) throw new Error(`The replay stopped at event ${event}.`);
  }
  return { gaps, events: latest.event - firstEvent, rows: figure('rows') };
}

/** Notes the time of each frame until `stopRecording`, which gives the gaps between them. */
export async function startRecording() {
  const times = (window.frameTimes = [await new Promise(requestAnimationFrame)]);
  requestAnimationFrame(function note(time) {
    times.push(time);
    if (window.frameTimes === times) requestAnimationFrame(note);
  });
}

export function stopRecording() {
  const times = window.frameTimes;
  window.frameTimes = undefined;
  return times.slice(1).map((time, at) => time - times[at]);
}

/** Milliseconds from a click to the end of the frame that shows its result. */
export async function timeClick(control) {
  const start = performance.now();
  control.click();
  await new Promise(requestAnimationFrame);
  await new Promise(requestAnimationFrame);
  return performance.now() - start;
}
