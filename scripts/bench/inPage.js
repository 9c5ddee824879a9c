// Each of these runs in the page, so it may use nothing else of this file.
/* global document, requestAnimationFrame, HTMLInputElement, scheduler */

/** From the scrubber's event until that frame's script, layout and paint are done. */
export async function timeSeeks(count) {
  const scrubber = document.querySelector('.scrubber input');
  const setValue = Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, 'value').set;
  const timesMs = [];
  for (let i = 1; i <= count; i++) {
    await new Promise(requestAnimationFrame);
    const startMs = performance.now();
    // Steps of the golden ratio land all over the run.
    setValue.call(scrubber, ((i * 0.618034) % 1) * scrubber.max);
    scrubber.dispatchEvent(new Event('input', { bubbles: true }));
    await scheduler.postTask(() => {}, { priority: 'user-blocking' });
    timesMs.push(performance.now() - startMs);
  }
  return timesMs;
}

/** From the click on a run until the frame that shows it is painted. */
export async function timeOpening({ id, durationS }) {
  const opener = [...document.querySelectorAll('.run-opener')].find((each) =>
    each.textContent.includes(`Run ${id} `),
  );
  const startMs = performance.now();
  opener.click();
  do await new Promise(requestAnimationFrame);
  while (
    Number(document.querySelector('.scrubber input').max) !== durationS ||
    !document.querySelector('.chart canvas')
  );
  // The plots draw in the frame after.
  await new Promise(requestAnimationFrame);
  await scheduler.postTask(() => {}, { priority: 'user-blocking' });
  return performance.now() - startMs;
}

/** From typing a query until the list that it gives is painted. */
export async function timeSearch(query) {
  const field = document.querySelector('.run-search input');
  await new Promise(requestAnimationFrame);
  const startMs = performance.now();
  Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, 'value').set.call(field, query);
  field.dispatchEvent(new Event('input', { bubbles: true }));
  await scheduler.postTask(() => {}, { priority: 'user-blocking' });
  return performance.now() - startMs;
}
