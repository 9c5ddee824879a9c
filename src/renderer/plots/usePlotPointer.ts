import {
  useEffect,
  useRef,
  useState,
  type HTMLAttributes,
  type MouseEvent,
  type RefObject,
} from 'react';
import { clamp } from '@shared/numbers';
import type { Playhead } from '../state/playhead';
import { setView, type TimeRange } from '../state/view';
import { currentRange, showRange, zoomTime } from './timeRange';

/** A press that moves less than this share of the width is a click. */
const CLICK_SHARE = 0.006;
const ZOOM_PER_WHEEL_PX = 0.004;

function timeAt(area: HTMLElement | null, playhead: Playhead, clientX: number): number {
  const [fromS, toS] = currentRange(playhead);
  const { left, width } = area?.getBoundingClientRect() ?? { left: 0, width: 1 };
  return fromS + clamp((clientX - left) / width, 0, 1) * (toS - fromS);
}

/**
 * Hovering previews a time, a click seeks, a drag zooms, and a double click shows the whole run. The wheel
 * zooms with Ctrl and pans with Shift.
 */
export function usePlotPointer(
  area: RefObject<HTMLElement | null>,
  playhead: Playhead,
): { selection: TimeRange | null; handlers: HTMLAttributes<HTMLElement> } {
  const [selection, setSelection] = useState<TimeRange | null>(null);
  const wasDragged = useRef(false);
  /** A click seeks at once, and is undone if it turns out to be the first of a double click. */
  const epochBeforeClick = useRef(0);
  const timeOf = (event: MouseEvent): number => timeAt(area.current, playhead, event.clientX);

  useEffect(() => {
    const element = area.current;
    const onWheel = (event: WheelEvent): void => {
      const [fromS, toS] = currentRange(playhead);
      const sidewaysPx = event.shiftKey ? event.deltaX + event.deltaY : event.deltaX;
      if (event.ctrlKey || event.metaKey) {
        zoomTime(
          playhead,
          Math.exp(-ZOOM_PER_WHEEL_PX * event.deltaY),
          timeAt(element, playhead, event.clientX),
        );
      } else if (element && Math.abs(sidewaysPx) >= Math.abs(event.deltaY)) {
        const shiftS = (sidewaysPx / element.clientWidth) * (toS - fromS);
        showRange(playhead, fromS + shiftS, toS + shiftS);
      } else {
        return;
      }
      event.preventDefault();
    };
    // React's own wheel listeners are passive, and cannot keep the page from zooming.
    element?.addEventListener('wheel', onWheel, { passive: false });
    return () => element?.removeEventListener('wheel', onWheel);
  }, [area, playhead]);

  const handlers: HTMLAttributes<HTMLElement> = {
    onPointerDown(event) {
      if (event.button !== 0) return;
      event.currentTarget.setPointerCapture(event.pointerId);
      setSelection([timeOf(event), timeOf(event)]);
    },
    onPointerMove(event) {
      if (selection) setSelection([selection[0], timeOf(event)]);
      else playhead.preview(timeOf(event));
    },
    onPointerUp() {
      if (!selection) return;
      const [fromS, toS] = currentRange(playhead);
      wasDragged.current = Math.abs(selection[1] - selection[0]) >= CLICK_SHARE * (toS - fromS);
      if (wasDragged.current) showRange(playhead, Math.min(...selection), Math.max(...selection));
    },
    onClick(event) {
      if (event.detail > 1) return;
      epochBeforeClick.current = playhead.epoch;
      if (!wasDragged.current) playhead.seek(timeOf(event));
    },
    onLostPointerCapture: () => setSelection(null),
    onPointerLeave: () => playhead.preview(null),
    onDoubleClick() {
      playhead.seekEpoch(epochBeforeClick.current);
      setView({ timeRange: null });
    },
  };
  return { selection, handlers };
}
