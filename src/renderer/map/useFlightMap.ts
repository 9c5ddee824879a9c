import { useEffect, useRef, useState, type RefObject } from 'react';
import { usePreferences } from '../state/preferences';
import { useResize } from '../ui/useResize';
import { useUnmount } from '../ui/useUnmount';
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

/** Keeps a FlightMap in the container, and in step with the content and its playhead. */
export function useFlightMap(
  container: RefObject<HTMLElement | null>,
  content: LayeredContent,
): FlightMapControl {
  const flightMap = useRef<FlightMap>(null);
  const [view, onViewChange] = useState(() => openingView(content));
  const [magnification, onMagnificationChange] = useState(1);
  const { isCylindrical } = content.model.projection;
  const tileUrl = usePreferences((preferences) => (isCylindrical ? preferences.tileUrl : ''));

  useEffect(() => {
    if (!container.current) return undefined;
    const listeners = { onViewChange, onMagnificationChange };
    flightMap.current ??= new FlightMap(
      container.current,
      content,
      openingView(content),
      listeners,
    );
    const map = flightMap.current;
    map.show(content);
    const { playhead } = content.model.replay;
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
