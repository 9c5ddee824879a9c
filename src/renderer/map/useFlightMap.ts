import { useEffect, useRef, useState, type RefObject } from 'react';
import { followsTruth } from '@shared/run/run';
import { usePreferences } from '../state/preferences';
import type { Replay } from '../state/replay';
import { setView, useView, type MapPlace } from '../state/view';
import { useResize, useUnmount } from '../ui/lifecycle';
import { FlightMap, type LayeredContent, type MapView } from './flightMap';

interface FlightMapControl {
  view: MapView;
  magnification: number;
  setView: (view: MapView) => void;
}

/**
 * Simulated flights are compared in one view, so the view of the run before carries over to them,
 * unless the user had moved the map. Any other run is shown as it was left.
 */
function openingPlace(replay: Replay, left: MapPlace | null, before: MapPlace | null): MapPlace {
  if (!before) {
    // A replay opens past its start only at a large error, which is best seen close up.
    return left ?? { view: replay.playhead.epoch > 0 ? 'follow' : 'whole' };
  }
  const carriesOver = followsTruth(replay.run) && before.view !== 'free' && left?.view !== 'free';
  return carriesOver ? before : (left ?? { view: 'whole' });
}

function onPlaceChange(mapPlace: MapPlace): void {
  setView({ mapPlace });
}

/** Keeps a FlightMap in the container, and in step with the content and its playhead. */
export function useFlightMap(
  container: RefObject<HTMLElement | null>,
  content: LayeredContent,
): FlightMapControl {
  const flightMap = useRef<FlightMap>(null);
  const view = useView(({ mapPlace }) => mapPlace?.view ?? 'whole');
  const [magnification, onMagnificationChange] = useState(1);
  const { isCylindrical } = content.model.projection;
  const tileUrl = usePreferences((preferences) => (isCylindrical ? preferences.tileUrl : ''));

  useEffect(() => {
    if (!container.current) return undefined;
    const { replay } = content.model;
    const place = openingPlace(
      replay,
      useView.getState().mapPlace,
      flightMap.current?.place ?? null,
    );
    const listeners = { onPlaceChange, onMagnificationChange };
    flightMap.current ??= new FlightMap(container.current, content, listeners);
    const map = flightMap.current;
    map.show(content, place);
    const { playhead } = replay;
    return playhead.subscribe(() => map.setEpoch(playhead.shownEpoch));
  }, [container, content]);

  useEffect(() => flightMap.current?.setTiles(tileUrl), [tileUrl]);
  useResize(container, () => flightMap.current?.resize());
  useUnmount(() => {
    flightMap.current?.destroy();
    flightMap.current = null;
  });

  return { view, magnification, setView: (chosen) => flightMap.current?.setView(chosen) };
}
