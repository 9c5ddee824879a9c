import { useEffect, useRef, type ReactElement } from 'react';
import type { MapContent } from './flightMap';
import { CanvasLayer, LeafletMap } from './leafletMap';
import { paintOutlines } from './paintGround';
import { paintVehicle } from './paintMarkers';

const PADDING_PX = 14;

/** A small map of the whole flight, which shows where the main map is looking. */
export function Overview({ model, atlas, palette }: MapContent): ReactElement {
  const container = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (!container.current) return undefined;
    const { playhead } = model.replay;
    const map = new LeafletMap(container.current, { zoomControl: false, keyboard: false });
    map.projection = model.projection;
    map.fitBox(model.box, PADDING_PX);
    new CanvasLayer(map, 'overview-ground', (context, viewport) => {
      paintOutlines(context, viewport, { atlas, palette });
      context.strokeStyle = palette.muted;
      context.lineWidth = 1.5;
      context.beginPath();
      viewport.trace(context, model.path);
      context.stroke();
    });
    const flight = new CanvasLayer(map, 'overview-flight', (context, viewport) => {
      const scene = { context, viewport, palette, model, epoch: playhead.shownEpoch };
      paintVehicle(scene, model.path, 0.65);
    });
    const unsubscribe = playhead.subscribe(() => flight.invalidate());
    return () => {
      unsubscribe();
      map.remove();
    };
  }, [model, atlas, palette]);

  return (
    <div className="map-overview" role="img" aria-label="Overview of the whole flight">
      <div ref={container} className="fill" />
    </div>
  );
}
