/**
 * Two clicks count as a double click within these limits, which are the usual defaults of desktops.
 */
const DOUBLE_CLICK_MS = 500;
const DOUBLE_CLICK_PX = 4;

interface Click {
  event: MouseEvent;
  control: Element | null;
}

function controlOf(target: EventTarget | null): Element | null {
  if (!(target instanceof Element)) return null;
  const control = target.closest('button, a, input, label, summary');
  // A label passes its click on to its field.
  return control instanceof HTMLLabelElement ? control.control : control;
}

function isRepeat(event: MouseEvent, first: MouseEvent): boolean {
  const movedPx = Math.hypot(event.clientX - first.clientX, event.clientY - first.clientY);
  const isSoon = event.timeStamp - first.timeStamp < DOUBLE_CLICK_MS;
  return event.detail > 1 || (isSoon && movedPx <= DOUBLE_CLICK_PX);
}

/**
 * The first click of a double click may remove a row or close a dialog, and so bring another
 * control under the pointer. The user never aimed at that one, so it does not get the second.
 */
export function guardDoubleClicks(): void {
  let last: Click | null = null;
  const guard = (event: MouseEvent): void => {
    // A click that comes from the keyboard or from a script has a count of 0.
    if (event.type === 'click' && event.detail === 0) return;
    const control = controlOf(event.target);
    if (last && control !== last.control && isRepeat(event, last.event)) {
      event.preventDefault();
      event.stopPropagation();
    } else if (event.type === 'click') {
      last = { event, control };
    }
  };
  for (const type of ['pointerdown', 'mousedown', 'click', 'dblclick'] as const) {
    window.addEventListener(type, guard, true);
  }
  window.addEventListener('keydown', () => (last = null), true);
}
