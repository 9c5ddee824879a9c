import './events.css';
import { BookmarkPlus, ListFilter, Search } from 'lucide-react';
import { useMemo, useState, type ReactElement } from 'react';
import {
  bookmarkEvents,
  eventKindsOf,
  findEvents,
  inOrder,
  type RunEvent,
} from '@shared/view/events';
import { describeWhatIf } from '@shared/insight/whatIf';
import { useKey } from '../keys/useKey';
import { openDialog } from '../state/dialogs';
import { usePreferences } from '../state/preferences';
import type { ReplayProps } from '../state/replay';
import { useWhatIfRun } from '../state/useWhatIfRun';
import { useChoice } from '../state/view';
import { summaryOf, useWorkspace } from '../state/workspace';
import { IconButton } from '../ui/IconButton';
import { Panel } from '../ui/Panel';
import { Popover } from '../ui/Popover';
import { toggled } from '../ui/toggled';
import { EventList } from './EventList';
import { EVENT_LOOKS } from './eventLooks';
import { GeometryTools } from './GeometryTools';
import { SeriesSearchForm } from './SeriesSearchForm';

export function EventsPanel({ replay }: ReplayProps): ReactElement {
  const { run, solutions, playhead } = replay;
  const poorGdop = usePreferences((preferences) => preferences.poorGdop);
  const bookmarks = useWorkspace(({ runs }) => summaryOf(replay, runs).bookmarks);
  const [hiddenKinds, setHiddenKinds] = useChoice('hiddenEventKinds');
  const [isSearching, setIsSearching] = useState(false);

  const whatIfRun = useWhatIfRun(run);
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
            <GeometryTools replay={replay} />
            {whatIfRun && (
              <p className="events-what-if">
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
