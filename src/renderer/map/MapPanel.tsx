import './map.css';
import { useEffect, useMemo, useRef, useState, type ReactElement } from 'react';
import type { ReplayProps } from '../state/replay';
import { showFailure } from '../state/workspace';
import { usePalette } from '../ui/palette';
import { Panel } from '../ui/Panel';
import { Segmented } from '../ui/Segmented';
import { loadBasemap, type ProjectedBasemap } from './basemap';
import { FlightMap, type MapView } from './flightMap';
import { MapLegend } from './MapLegend';
import { MapModel } from './mapModel';
import { Overview } from './Overview';

const VIEWS = { whole: 'Whole flight', follow: 'Follow' };

export function MapPanel({ replay }: ReplayProps): ReactElement {
  const container = useRef<HTMLDivElement>(null);
  const flightMap = useRef<FlightMap>(null);
  const [view, onViewChange] = useState<MapView>('whole');
  const [magnification, onMagnificationChange] = useState(1);
  const [basemap, setBasemap] = useState<ProjectedBasemap | null>(null);
  const model = useMemo(() => new MapModel(replay), [replay]);
  const palette = usePalette();

  useEffect(() => void loadBasemap().then(setBasemap, showFailure), []);

  useEffect(() => {
    if (!container.current) return undefined;
    const content = { model, basemap, palette };
    const listeners = { onViewChange, onMagnificationChange };
    const map = (flightMap.current ??= new FlightMap(container.current, content, listeners));
    map.show(content);
    const { playhead } = model.replay;
    return playhead.subscribe(() => map.setEpoch(playhead.shownEpoch));
  }, [model, basemap, palette]);

  useEffect(() => {
    const observer = new ResizeObserver(() => flightMap.current?.resize());
    if (container.current) observer.observe(container.current);
    return () => {
      observer.disconnect();
      flightMap.current?.destroy();
      flightMap.current = null;
    };
  }, []);

  const tools = (
    <Segmented
      label="Map view"
      choices={VIEWS}
      value={view === 'free' ? null : view}
      onChoose={(chosen) => flightMap.current?.setView(chosen)}
    />
  );
  return (
    <Panel title="Map" tools={tools}>
      <div ref={container} className="fill map" role="application" aria-label="Map of the flight" />
      <MapLegend replay={replay} magnification={magnification} />
      {view !== 'whole' && <Overview model={model} basemap={basemap} palette={palette} />}
      <p className="map-credit">Natural Earth · GeoNames · Leaflet</p>
    </Panel>
  );
}
