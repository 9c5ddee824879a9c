import 'leaflet/dist/leaflet.css';
import L from 'leaflet';
import { toDegrees } from '@shared/units';
import { prepareCanvas } from '../ui/canvas';
import { latRadAt, lonRadAt, MAX_LAT_DEG, type WorldBox } from './mercator';
import { Viewport } from './viewport';

const TO_THE_POLES = {
  ...L.CRS.EPSG3857,
  projection: { ...L.Projection.SphericalMercator, MAX_LATITUDE: MAX_LAT_DEG },
};

export function createLeafletMap(container: HTMLElement, options: L.MapOptions): L.Map {
  return L.map(container, {
    crs: TO_THE_POLES,
    center: [0, 0],
    zoom: 1,
    minZoom: 0,
    maxZoom: 21,
    zoomSnap: 0,
    // The canvases are drawn afresh at each zoom, and never stretched.
    zoomAnimation: false,
    attributionControl: false,
    trackResize: false,
    ...options,
  });
}

export function latLngAt(x: number, y: number): L.LatLng {
  return L.latLng(toDegrees(latRadAt(y)), toDegrees(lonRadAt(x)));
}

export function fitBox(map: L.Map, box: WorldBox, paddingPx: number): void {
  const bounds = L.latLngBounds(latLngAt(box.minX, box.minY), latLngAt(box.maxX, box.maxY));
  map.fitBounds(bounds, { padding: [paddingPx, paddingPx], maxZoom: 17, animate: false });
}

export type Painter = (context: CanvasRenderingContext2D, viewport: Viewport) => void;

/** A canvas that covers a map, and is painted again whenever the map moves. */
export class CanvasLayer {
  private readonly canvas: HTMLCanvasElement;
  private isStale = false;
  private isRemoved = false;

  constructor(
    private readonly map: L.Map,
    name: string,
    private readonly paint: Painter,
  ) {
    this.canvas = L.DomUtil.create('canvas', `fill map-${name}`);
    const container = map.getContainer();
    container.insertBefore(this.canvas, container.querySelector('.leaflet-control-container'));
    map.on('move zoom resize', () => this.invalidate());
    map.on('unload', () => {
      this.isRemoved = true;
      this.canvas.remove();
    });
    this.invalidate();
  }

  /** Paints once, before the next frame, however often it is asked. */
  invalidate(): void {
    if (this.isStale) return;
    this.isStale = true;
    queueMicrotask(() => {
      this.isStale = false;
      if (!this.isRemoved) this.repaint();
    });
  }

  private repaint(): void {
    const { map } = this;
    const { x: widthPx, y: heightPx } = map.getSize();
    if (widthPx === 0 || heightPx === 0) return;
    const worldPx = TO_THE_POLES.scale(map.getZoom());
    const corner = map.getPixelBounds().getTopLeft().divideBy(worldPx);
    const viewport = new Viewport(worldPx, corner.x, corner.y, widthPx, heightPx);
    this.paint(prepareCanvas(this.canvas, widthPx, heightPx), viewport);
  }
}
