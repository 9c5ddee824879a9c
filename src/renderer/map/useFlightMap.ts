import { useEffect, useRef, useState, type RefObject } from 'react';
import { usePreferences } from '../state/preferences';
import { FlightMap, type LayeredContent, type MapView } from './flightMap';

interface FlightMapControl {
  view: MapView;
  magnification: number;
  setView: (view: MapView) => void;
}

/** Keeps a FlightMap in the container, and in step with the content and its playhead. */
export function useFlightMap(
  container: RefObject<HTMLElement | null>,
  content: LayeredContent,
): FlightMapControl {
  const flightMap = useRef<FlightMap>(null);
  const [view, onViewChange] = useState<MapView>('whole');
  const [magnification, onMagnificationChange] = useState(1);
  const tileUrl = usePreferences((preferences) => preferences.tileUrl);

  useEffect(() => {
    if (!container.current) return undefined;
    const listeners = { onViewChange, onMagnificationChange };
    const map = (flightMap.current ??= new FlightMap(container.current, content, listeners));
    map.show(content);
    const { playhead } = content.model.replay;
    return playhead.subscribe(() => map.setEpoch(playhead.shownEpoch));
  }, [container, content]);

  useEffect(() => flightMap.current?.setTiles(tileUrl), [tileUrl]);

  useEffect(() => {
    const observer = new ResizeObserver(() => flightMap.current?.resize());
    if (container.current) observer.observe(container.current);
    return () => {
      observer.disconnect();
      flightMap.current?.destroy();
      flightMap.current = null;
    };
  }, [container]);

  return { view, magnification, setView: (chosen) => flightMap.current?.setView(chosen) };
}
