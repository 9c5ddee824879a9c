import './events.css';
import { BookmarkPlus, ListFilter, Search } from 'lucide-react';
import { useMemo, useState, type ReactElement } from 'react';
import { worstGeometryEpoch } from '@shared/insight/geometry';
import { describeWhatIf } from '@shared/insight/whatIf';
import { poorGdopSchema } from '@shared/preferences';
import type { Geometry } from '@shared/run/run';
import {
  bookmarkEvents,
  eventKindsOf,
  findEvents,
  inOrder,
  type RunEvent,
} from '@shared/view/events';
import { useKey } from '../keys/useKey';
import { Panel } from '../layout/Panel';
import { openDialog } from '../state/dialogs';
import type { Playhead } from '../state/playhead';
import { usePreferences, setPreferences } from '../state/preferences';
import type { ReplayProps } from '../state/replay';
import { useWhatIfRun } from '../state/useWhatIfRun';
import { useChoice } from '../state/view';
import { summaryOf, useWorkspace } from '../state/workspace';
import { IconButton, Popover } from '../ui/buttons';
import { toggled } from '../ui/choices';
import { readTypedNumber, refusalOf } from '../ui/typedNumber';
import { useEntry } from '../ui/useEntry';
import { EventList, EVENT_LOOKS } from './EventList';
import { SeriesSearchForm } from './SeriesSearchForm';

export function EventsPanel({ replay }: ReplayProps): ReactElement {
  const { run, solutions, playhead } = replay;
  const poorGdop = usePreferences((preferences) => preferences.poorGdop);
  const bookmarks = useWorkspace(({ runs }) => summaryOf(replay, runs).bookmarks);
  const [hiddenKinds, setHiddenKinds] = useChoice('hiddenEventKinds');
  const [isSearching, setIsSearching] = useState(false);

  const whatIfRun = useWhatIfRun(run);
  const { sky } = whatIfRun ?? run;
  const found = useMemo(
    () => findEvents(run, solutions, poorGdop, whatIfRun ?? run),
    [run, solutions, poorGdop, whatIfRun],
  );
  const events = useMemo(
    (): RunEvent[] =>
      inOrder([...found, ...bookmarkEvents(bookmarks)]).filter(
        ({ kind }) => !hiddenKinds.includes(kind),
      ),
    [found, bookmarks, hiddenKinds],
  );
  const bookmark = (): void => {
    playhead.pause();
    openDialog({ kind: 'bookmark', run: summaryOf(replay), timeS: playhead.timeS[playhead.epoch] });
  };
  useKey('bookmark', bookmark);

  const tools = (
    <>
      <IconButton
        icon={Search}
        label="Search a series"
        isPressed={isSearching}
        onClick={() => setIsSearching(!isSearching)}
      />
      <Popover icon={ListFilter} label="Kinds of event">
        <fieldset className="choices">
          <legend>List</legend>
          {eventKindsOf(run).map((kind) => (
            <label key={kind}>
              <input
                type="checkbox"
                checked={!hiddenKinds.includes(kind)}
                onChange={() => setHiddenKinds(toggled(hiddenKinds, kind))}
              />
              {EVENT_LOOKS[kind].label}
            </label>
          ))}
        </fieldset>
      </Popover>
      <IconButton
        icon={BookmarkPlus}
        label="Bookmark this moment"
        shortcut="B"
        onClick={bookmark}
      />
    </>
  );
  return (
    <Panel title="Events" tools={tools}>
      <div className="fill events">
        {isSearching ? (
          <SeriesSearchForm replay={replay} />
        ) : (
          <>
            {sky ? (
              <GeometryTools playhead={playhead} geometry={sky.geometry} />
            ) : (
              <p className="events-note">
                This run has no sky, so no events of geometry or satellites.
              </p>
            )}
            {whatIfRun && (
              <p className="events-note">
                <b>What if: {describeWhatIf(run, whatIfRun.whatIf)}.</b> The solutions’ events are
                still those of the run’s own sky.
              </p>
            )}
            <EventList replay={replay} events={events} hint="No events of the chosen kinds." />
          </>
        )}
      </div>
    </Panel>
  );
}

function takePoorGdop(text: string): string | null {
  const value = readTypedNumber(text);
  const { data: poorGdop, error } = poorGdopSchema.safeParse(value);
  if (error) return `Poor GDOP ${refusalOf(value, error.issues[0].message)}.`;
  void setPreferences({ poorGdop });
  return null;
}

/** Sets the GDOP over which geometry counts as poor, and jumps to the worst of it. */
function GeometryTools({
  playhead,
  geometry,
}: {
  playhead: Playhead;
  geometry: Geometry;
}): ReactElement {
  const poorGdop = usePreferences((preferences) => preferences.poorGdop);
  const { input, refusal } = useEntry(String(poorGdop), takePoorGdop);
  const goToWorst = (): void => {
    playhead.pause();
    playhead.seekEpoch(worstGeometryEpoch(geometry));
  };
  return (
    <div className="event-tools">
      <div>
        <label className="muted" htmlFor="poor-gdop">
          Poor GDOP
        </label>
        <input
          id="poor-gdop"
          className="field number"
          inputMode="decimal"
          title="Geometry is poor where GDOP is over this"
          {...input}
        />
        <button className="button" onClick={goToWorst}>
          Go to worst
        </button>
      </div>
      {refusal && (
        <p className="problem" role="alert">
          {refusal}
        </p>
      )}
    </div>
  );
}
