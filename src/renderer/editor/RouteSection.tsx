import { useEffect, useMemo, useRef, useState, type ReactElement } from 'react';
import { counted, duration } from '@shared/format';
import type { RecordedPath, Waypoint } from '@shared/scenario/flight';
import type { Scenario } from '@shared/scenario/scenario';
import { FittedMap } from '../map/FittedMap';
import { withoutFlags } from '../ui/flags';
import { TrackMap } from '../tracks/trackMap';
import type { DraftProps } from './draft';
import { ListTable } from './ListTable';
import { RouteMap, type LatLon } from './routeMap';

const PATH = 'path.waypoints';
const FIRST_WAYPOINT: Waypoint = { latDeg: 0, lonDeg: 0, speedMps: 100, heightM: 0 };

export function RouteSection(props: DraftProps): ReactElement {
  return props.draft.has(PATH) ? <Waypoints {...props} /> : <Recorded {...props} />;
}

function Waypoints(props: DraftProps): ReactElement {
  const { draft, onChange } = props;
  const latest = useRef(draft);
  useEffect(() => {
    latest.current = draft;
  });
  const move = (index: number, { latDeg, lonDeg }: LatLon): void =>
    onChange(
      latest.current
        .with(`${PATH}.${index}.latDeg`, latDeg)
        .with(`${PATH}.${index}.lonDeg`, lonDeg),
    );
  const content = useMemo(() => {
    const hasPosition = (index: number): boolean =>
      ['latDeg', 'lonDeg'].every((key) => !draft.problems.has(`${PATH}.${index}.${key}`));
    const waypoints = draft.list<Waypoint>(PATH).map((waypoint, index) => ({ ...waypoint, index }));
    return { waypoints: waypoints.filter(({ index }) => hasPosition(index)) };
  }, [draft]);

  return (
    <div className="route">
      <FittedMap
        subject="route"
        create={(container) => new RouteMap(container, move)}
        content={content}
      />
      <div className="waypoints">
        <p className="muted">Heights are above the ellipsoid, not above sea level.</p>
        <ListTable
          {...props}
          path={PATH}
          itemName="waypoint"
          newItem={draft.list<Waypoint>(PATH).at(-1) ?? FIRST_WAYPOINT}
        />
      </div>
    </div>
  );
}

function Recorded({ draft }: DraftProps): ReactElement {
  const path = draft.part('path') as RecordedPath;
  const { timeS } = path;
  const source = draft.part('source') as Scenario['source'];
  const [content] = useState(() => ({
    path: { latDeg: Float64Array.from(path.latDeg), lonDeg: Float64Array.from(path.lonDeg) },
  }));
  return (
    <div className="route">
      <FittedMap
        subject="track"
        create={(container) => new TrackMap(container)}
        content={content}
      />
      <div className="recorded-path">
        <p>
          A recorded track{source && ` from ${source.file}`}: {counted(timeS.length, 'point')} over{' '}
          {duration(timeS[timeS.length - 1])}. To read it in another way, open the file again. The
          aircraft and the gusts play no part in it.
        </p>
        {source?.notes.map((note) => (
          <p key={note} className="muted">
            {withoutFlags(note)}
          </p>
        ))}
      </div>
    </div>
  );
}
