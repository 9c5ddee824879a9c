import {
  Pencil,
  Ban,
  Bookmark,
  CircleX,
  Crosshair,
  LocateOff,
  MapPin,
  Satellite,
  Search,
  TriangleAlert,
  Zap,
  type LucideIcon,
} from 'lucide-react';
import {
  memo,
  useEffect,
  useMemo,
  useRef,
  useState,
  useSyncExternalStore,
  type KeyboardEvent,
  type ReactElement,
} from 'react';
import { duration, fixed, seconds } from '@shared/format';
import { floorIndex, nearestIndex } from '@shared/numbers';
import { utcClock } from '@shared/time/gpsTime';
import type { RunEvent, EventKind } from '@shared/view/events';
import { useKey } from '../keys/useKey';
import { openDialog } from '../state/dialogs';
import type { Playhead } from '../state/playhead';
import type { ReplayProps } from '../state/replay';
import { summaryOf } from '../state/workspace';
import { IconButton } from '../ui/buttons';
import { useResize } from '../ui/lifecycle';

export const EVENT_LOOKS: Record<EventKind, { icon: LucideIcon; label: string }> = {
  geometry: { icon: TriangleAlert, label: 'Poor geometry' },
  fault: { icon: Zap, label: 'Faults' },
  rejection: { icon: Ban, label: 'Sources that a solution excludes' },
  satellite: { icon: Satellite, label: 'Satellites rising and setting' },
  waypoint: { icon: MapPin, label: 'Waypoints' },
  error: { icon: Crosshair, label: 'Errors outside their ellipse' },
  noFix: { icon: LocateOff, label: 'Gaps, and intervals with no fix' },
  divergence: { icon: CircleX, label: 'Divergence' },
  bookmark: { icon: Bookmark, label: 'Bookmarks' },
  match: { icon: Search, label: 'Matches' },
};

/** The list shows this many events at a time, and turns its page as the playhead moves. */
const PAGE_LENGTH = 100;
const SETTLE_MS = 120;

interface EventListProps extends ReplayProps {
  /** They must be in order of time. */
  events: RunEvent[];
  /** This text is shown when there are no events. */
  hint: string;
}

/** The index of the last event at or before an epoch, or −1. */
function latestIndex(epochs: Float64Array, epoch: number): number {
  return epochs[0] <= epoch ? floorIndex(epochs, epoch) : -1;
}

function goTo(event: RunEvent | undefined, playhead: Playhead): void {
  if (!event) return;
  playhead.pause();
  playhead.seek(event.worstS);
}

/** The list is one Tab stop, and the arrows move within it. */
function moveFocus(event: KeyboardEvent<HTMLElement>): void {
  const step = { ArrowUp: -1, ArrowDown: 1 }[event.key];
  if (step === undefined) return;
  event.preventDefault();
  const buttons = [...event.currentTarget.querySelectorAll('button')];
  buttons.at((buttons.indexOf(event.target as HTMLButtonElement) + step) % buttons.length)?.focus();
}

/** Follows a value, but only once it has stood still for a moment. */
function useSettled(value: number): number {
  const [settled, setSettled] = useState(value);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(value), SETTLE_MS);
    return () => clearTimeout(timer);
  }, [value]);
  return settled;
}

export function EventList({ replay, events, hint }: EventListProps): ReactElement {
  const { playhead } = replay;
  const epochs = useMemo(
    () => Float64Array.from(events, ({ worstS }) => nearestIndex(playhead.timeS, worstS)),
    [events, playhead],
  );
  const latest = useSyncExternalStore(playhead.subscribe, () =>
    latestIndex(epochs, playhead.epoch),
  );
  // The mark follows every seek, but the list scrolls only when the scrubbing pauses.
  const anchor = Math.min(useSettled(latest), events.length - 1);
  const list = useRef<HTMLUListElement>(null);
  useEffect(() => {
    // The row that was just clicked stays under the pointer, even if it is partly out of sight.
    list.current?.querySelector('.latest:not(:hover)')?.scrollIntoView({ block: 'nearest' });
  }, [anchor]);
  // A replay can open in mid-flight, before the panel has its size.
  useResize(list, ({ target }) => {
    target.querySelector('.latest')?.scrollIntoView({ block: 'center' });
  });
  useKey('event', (direction) => {
    const index = direction > 0 ? latest + 1 : latestIndex(epochs, playhead.epoch - 1);
    goTo(events[index], playhead);
  });

  if (events.length === 0) return <p className="event-hint">{hint}</p>;
  const first = PAGE_LENGTH * Math.floor(Math.max(0, anchor) / PAGE_LENGTH);
  const page = events.slice(first, first + PAGE_LENGTH);
  const turnTo = (index: number, text: string): ReactElement => (
    <li>
      <button className="event muted" onClick={() => goTo(events[index], playhead)}>
        {text}
      </button>
    </li>
  );
  return (
    <ul ref={list} aria-label="Event list" onKeyDown={moveFocus}>
      {first > 0 && turnTo(first - 1, `${first} earlier…`)}
      {page.map((event, index) => (
        <EventRow
          key={first + index}
          replay={replay}
          event={event}
          isLatest={first + index === latest}
          isTabStop={first + index === Math.max(0, anchor)}
        />
      ))}
      {events.length > first + PAGE_LENGTH &&
        turnTo(first + PAGE_LENGTH, `${events.length - first - PAGE_LENGTH} later…`)}
    </ul>
  );
}

interface EventRowProps extends ReplayProps {
  event: RunEvent;
  /** It is true of the last event that the playhead has reached. */
  isLatest: boolean;
  isTabStop: boolean;
}

const EventRow = memo(function EventRow({
  replay,
  event,
  isLatest,
  isTabStop,
}: EventRowProps): ReactElement {
  const { kind, title, startS, endS, worstS } = event;
  const Icon = EVENT_LOOKS[kind].icon;
  const utc = utcClock(replay.run, worstS);

  return (
    <li className={isLatest ? 'latest' : undefined}>
      <button
        className={`event ${kind}-event`}
        aria-current={isLatest}
        title={kind === 'bookmark' ? title : undefined}
        tabIndex={isTabStop ? 0 : -1}
        onClick={() => goTo(event, replay.playhead)}
      >
        <Icon size={13} aria-hidden />
        <span>
          {title}
          {endS > startS && (
            <small>
              {duration(endS - startS)} from {seconds(startS)}
            </small>
          )}
        </span>
        <time>
          {fixed(worstS, 0)} s{utc && <small>{utc.replace(' UTC', 'Z')}</small>}
        </time>
      </button>
      {kind === 'bookmark' && (
        <IconButton
          icon={Pencil}
          label="Edit the bookmark"
          onClick={() => openDialog({ kind: 'bookmark', run: summaryOf(replay), timeS: worstS })}
        />
      )}
    </li>
  );
});
