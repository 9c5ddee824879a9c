import { Scan } from 'lucide-react';
import { useEffect, useEffectEvent, useRef, type ReactElement } from 'react';
import type { Waypoint } from '@shared/scenario/flight';
import { useAtlas } from '../map/useAtlas';
import { IconButton } from '../ui/IconButton';
import { usePalette } from '../ui/palette';
import type { DraftProps } from './draft';
import { ListTable } from './ListTable';
import { RouteMap, type Place } from './routeMap';

const PATH = 'path.waypoints';
const FIRST_WAYPOINT: Waypoint = { latDeg: 0, lonDeg: 0, speedMps: 100, heightM: 0 };

export function RouteSection({ draft, onChange }: DraftProps): ReactElement {
  const container = useRef<HTMLDivElement>(null);
  const routeMap = useRef<RouteMap>(null);
  const atlas = useAtlas();
  const palette = usePalette();
  const move = useEffectEvent((index: number, { latDeg, lonDeg }: Place) => {
    onChange(draft.with(`${PATH}.${index}.latDeg`, latDeg).with(`${PATH}.${index}.lonDeg`, lonDeg));
  });

  useEffect(() => {
    if (!container.current) return undefined;
    const map = (routeMap.current = new RouteMap(container.current, (index, place) =>
      move(index, place),
    ));
    // The dialog has no size until it is shown.
    const observer = new ResizeObserver(() => map.fitRoute());
    observer.observe(container.current);
    return () => {
      observer.disconnect();
      map.destroy();
    };
  }, []);

  useEffect(() => {
    const isPlaced = (index: number): boolean =>
      ['latDeg', 'lonDeg'].every((key) => !draft.problems.has(`${PATH}.${index}.${key}`));
    const places = draft.list<Waypoint>(PATH).map((waypoint, index) => ({ ...waypoint, index }));
    routeMap.current?.show({
      places: places.filter(({ index }) => isPlaced(index)),
      atlas,
      palette,
    });
  }, [draft, atlas, palette]);

  return (
    <div className="route">
      <div className="route-map">
        <div
          ref={container}
          className="fill map"
          role="application"
          aria-label="Map of the route"
        />
        <IconButton
          icon={Scan}
          label="Show the whole route"
          onClick={() => routeMap.current?.fitRoute()}
        />
      </div>
      <ListTable
        draft={draft}
        onChange={onChange}
        path={PATH}
        itemName="waypoint"
        newItem={draft.list<Waypoint>(PATH).at(-1) ?? FIRST_WAYPOINT}
      />
    </div>
  );
}
