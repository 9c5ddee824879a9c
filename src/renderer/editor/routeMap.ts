import L from 'leaflet';
import { wrapAngle } from '@shared/numbers';
import { toDegrees, toRadians } from '@shared/units';
import type { ProjectedBasemap } from '../map/basemap';
import { CanvasLayer, createLeafletMap, fitBox, latLngAt } from '../map/leafletMap';
import { boxAround, projectTrack, type WorldLine } from '../map/mercator';
import { paintGround } from '../map/paintGround';
import type { Palette } from '../ui/palette';

export interface Place {
  latDeg: number;
  lonDeg: number;
}

export interface RouteContent {
  /** With each one's index in the route; those that are half typed are left out. */
  places: (Place & { index: number })[];
  basemap: ProjectedBasemap | null;
  palette: Palette;
}

const POINTS_PER_LEG = 24;
const MARKER_PX = 20;
const PADDING_PX = 28;

/** The route along great circles. Waypoint i is point i × POINTS_PER_LEG. */
function routeLine(places: Place[]): WorldLine {
  const normals = places.map(({ latDeg, lonDeg }) => {
    const [latRad, lonRad] = [toRadians(latDeg), toRadians(lonDeg)];
    return [
      Math.cos(latRad) * Math.cos(lonRad),
      Math.cos(latRad) * Math.sin(lonRad),
      Math.sin(latRad),
    ];
  });
  const points = Array.from(
    { length: Math.max(0, POINTS_PER_LEG * (places.length - 1) + 1) },
    (_, i) => {
      const leg = i / POINTS_PER_LEG;
      const [from, to] = [normals[Math.floor(leg)], normals[Math.ceil(leg)]];
      return from.map((value, axis) => value + (leg % 1) * (to[axis] - value));
    },
  );
  return projectTrack({
    latRad: Float64Array.from(points, ([x, y, z]) => Math.atan2(z, Math.hypot(x, y))),
    lonRad: Float64Array.from(points, ([x, y]) => Math.atan2(y, x)),
  });
}

/** To about a metre. */
function placeAt({ lat, lng }: L.LatLng): Place {
  return {
    latDeg: Number(lat.toFixed(5)),
    lonDeg: Number(toDegrees(wrapAngle(toRadians(lng))).toFixed(5)),
  };
}

/** A map on which waypoints are dragged. */
export class RouteMap {
  private readonly map: L.Map;
  private readonly canvas: CanvasLayer;
  private readonly markers = L.layerGroup();
  private content: RouteContent | undefined;
  private line: WorldLine = routeLine([]);

  constructor(
    container: HTMLElement,
    private readonly onMove: (index: number, place: Place) => void,
  ) {
    this.map = createLeafletMap(container, { trackResize: true });
    this.markers.addTo(this.map);
    this.canvas = new CanvasLayer(this.map, 'route', (context, viewport) => {
      if (!this.content) return;
      const { basemap, palette } = this.content;
      paintGround(context, viewport, basemap, palette);
      context.beginPath();
      viewport.trace(context, this.line);
      context.strokeStyle = palette.text;
      context.lineWidth = 1.5;
      context.stroke();
    });
  }

  show(content: RouteContent): void {
    this.content = content;
    this.line = routeLine(content.places);
    this.markers.clearLayers();
    content.places.forEach(({ index }, order) => {
      const icon = L.divIcon({
        className: 'waypoint',
        html: String(index),
        iconSize: [MARKER_PX, MARKER_PX],
      });
      const at = latLngAt(this.line.x[order * POINTS_PER_LEG], this.line.y[order * POINTS_PER_LEG]);
      // The table is the keyboard's way to move them.
      const marker = L.marker(at, {
        icon,
        draggable: true,
        keyboard: false,
        autoPan: true,
        riseOnHover: true,
      });
      marker
        .on('dragend', () => this.onMove(index, placeAt(marker.getLatLng())))
        .addTo(this.markers);
    });
    this.canvas.invalidate();
  }

  fitRoute(): void {
    this.map.invalidateSize();
    if (this.line.x.length > 0) fitBox(this.map, boxAround(this.line), PADDING_PX);
  }

  destroy(): void {
    this.map.remove();
  }
}
