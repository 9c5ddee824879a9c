import { useEffect, useRef, useState, type RefObject } from 'react';
import { usePreferences } from '../state/preferences';
import { useResize } from '../ui/useResize';
import { FlightMap, type LayeredContent, type MapView } from './flightMap';

interface FlightMapControl {
  view: MapView;
  magnification: number;
  setView: (view: MapView) => void;
}

/** A replay that opens in mid-flight has something to show there. */
function openingView({ model }: LayeredContent): MapView {
  return model.replay.playhead.epoch > 0 ? 'follow' : 'whole';
}

/** A hook of its own, as a closure that lasts as long as the panel would hold the first run. */
function useOwnedMap(container: RefObject<HTMLElement | null>): RefObject<FlightMap | null> {
  const flightMap = useRef<FlightMap>(null);
  useResize(container, () => flightMap.current?.resize());
  useEffect(() => {
    return () => {
      flightMap.current?.destroy();
      flightMap.current = null;
    };
  }, []);
  return flightMap;
}

/** Keeps a FlightMap in the container, and in step with the content and its playhead. */
export function useFlightMap(
  container: RefObject<HTMLElement | null>,
  content: LayeredContent,
): FlightMapControl {
  const flightMapRef = useOwnedMap(container);
  const [view, onViewChange] = useState(() => openingView(content));
  const [magnification, onMagnificationChange] = useState(1);
  const { isCylindrical } = content.model.projection;
  const tileUrl = usePreferences((preferences) => (isCylindrical ? preferences.tileUrl : ''));

  useEffect(() => {
    if (!container.current) return undefined;
    const listeners = { onViewChange, onMagnificationChange };
    flightMapRef.current ??= new FlightMap(
      container.current,
      content,
      openingView(content),
      listeners,
    );
    const map = flightMapRef.current;
    map.show(content);
    const { playhead } = content.model.replay;
    return playhead.subscribe(() => map.setEpoch(playhead.shownEpoch));
  }, [container, flightMapRef, content]);

  useEffect(() => flightMapRef.current?.setTiles(tileUrl), [flightMapRef, tileUrl]);

  return { view, magnification, setView: (chosen) => flightMapRef.current?.setView(chosen) };
}
