import 'leaflet/dist/leaflet.css';
import L from 'leaflet';
import { toDegrees, toRadians } from '@shared/units';
import { prepareCanvas } from '../ui/canvas';
import { latRadAt, lonRadAt, MAX_LAT_DEG, MERCATOR } from './projection';
import { Viewport } from './viewport';
import type { Projection, WorldBox, WorldPoint } from './world';

/** This zoom has about a centimetre to the pixel, which the scatter of a station needs. */
export const CLOSEST_ZOOM = 24;
const CLOSEST_FIT_ZOOM = 19.5;

const TO_THE_POLES = {
  ...L.CRS.EPSG3857,
  projection: { ...L.Projection.SphericalMercator, MAX_LATITUDE: MAX_LAT_DEG },
};

/**
 * Leaflet only pans and zooms over the world's plane. Its own latitudes and longitudes are those of
 * Mercator, whatever is drawn there.
 */
export class LeafletMap extends L.Map {
  projection: Projection = MERCATOR;

  constructor(container: HTMLElement, options: L.MapOptions) {
    super(container, {
      crs: TO_THE_POLES,
      center: [0, 0],
      zoom: 1,
      minZoom: 0,
      maxZoom: CLOSEST_ZOOM,
      zoomSnap: 0,
      // The canvases are drawn afresh at each zoom, and never stretched.
      zoomAnimation: false,
      attributionControl: false,
      trackResize: false,
      ...options,
    });
  }

  /**
   * Leaflet leaves a scroll listener behind, through which a reused container holds every map it
   * has had.
   */
  override remove(): this {
    super.remove();
    L.DomEvent.off(this.getContainer());
    return this;
  }

  /** Leaflet's scale bar calls this. It measures at the scale of the middle of the view. */
  override distance(from: L.LatLng, to: L.LatLng): number {
    const [start, end, centre] = [from, to, this.getCenter()].map(worldPointAt);
    const length = Math.hypot(end.x - start.x, end.y - start.y);
    return length / this.projection.unitsPerMetreAt(centre.x, centre.y);
  }

  fitBox(
    box: WorldBox,
    paddingPx: number,
    bottomPaddingPx = paddingPx,
    maxZoom = CLOSEST_FIT_ZOOM,
  ): void {
    const bounds = L.latLngBounds(latLngAt(box.minX, box.minY), latLngAt(box.maxX, box.maxY));
    this.fitBounds(bounds, {
      paddingTopLeft: [paddingPx, paddingPx],
      paddingBottomRight: [paddingPx, bottomPaddingPx],
      maxZoom,
      animate: false,
    });
  }
}

export function latLngAt(x: number, y: number): L.LatLng {
  return L.latLng(toDegrees(latRadAt(y)), toDegrees(lonRadAt(x)));
}

export function worldPointAt({ lat, lng }: L.LatLng): WorldPoint {
  return MERCATOR.pointAt(toRadians(lat), toRadians(lng));
}

export type Painter = (context: CanvasRenderingContext2D, viewport: Viewport) => void;

/** A canvas that covers a map, and is painted again whenever the map moves. */
export class CanvasLayer {
  private readonly canvas: HTMLCanvasElement;
  private isStale = false;
  private isRemoved = false;

  constructor(
    private readonly map: LeafletMap,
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

  /** Chromium can go on showing the old picture of a canvas that is only cleared. */
  setEmpty(isEmpty: boolean): void {
    this.canvas.style.display = isEmpty ? 'none' : '';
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
    const viewport = new Viewport(map.projection, worldPx, corner.x, corner.y, widthPx, heightPx);
    this.paint(prepareCanvas(this.canvas, widthPx, heightPx), viewport);
  }
}
