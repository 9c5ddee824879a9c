import L from 'leaflet';
import { rounded, wrapAngle } from '@shared/numbers';
import { toDegrees, toRadians } from '@shared/units';
import { CanvasLayer, latLngAt, LeafletMap, worldPointAt } from '../map/leafletMap';
import { paintGround, type Ground } from '../map/paintGround';
import { projectionFor, projectTrack, type GroundTrack } from '../map/projection';
import { boxAround, NO_LINE, type Projection } from '../map/world';

export interface LatLon {
  latDeg: number;
  lonDeg: number;
}

interface RouteContent extends Ground {
  /** Each has its index in the route, since waypoints that are half typed are left out. */
  waypoints: (LatLon & { index: number })[];
}

const POINTS_PER_LEG = 24;
const MARKER_PX = 20;
const PADDING_PX = 28;
/** The map waits for a pause in typing, so that it does not visit every start of a number. */
const FIT_DELAY_MS = 400;

/** The route follows great circles. Waypoint i is point i × POINTS_PER_LEG. */
function routeTrack(waypoints: LatLon[]): GroundTrack {
  const normals = waypoints.map(({ latDeg, lonDeg }) => {
    const [latRad, lonRad] = [toRadians(latDeg), toRadians(lonDeg)];
    return [
      Math.cos(latRad) * Math.cos(lonRad),
      Math.cos(latRad) * Math.sin(lonRad),
      Math.sin(latRad),
    ];
  });
  const points = Array.from(
    { length: Math.max(0, POINTS_PER_LEG * (waypoints.length - 1) + 1) },
    (_, i) => {
      const leg = i / POINTS_PER_LEG;
      const [from, to] = [normals[Math.floor(leg)], normals[Math.ceil(leg)]];
      return from.map((value, axis) => value + (leg % 1) * (to[axis] - value));
    },
  );
  return {
    latRad: Float64Array.from(points, ([x, y, z]) => Math.atan2(z, Math.hypot(x, y))),
    lonRad: Float64Array.from(points, ([x, y]) => Math.atan2(y, x)),
  };
}

/** Five decimals of a degree are about a metre. */
function positionOf(marker: L.Marker, projection: Projection): LatLon {
  const { x, y } = worldPointAt(marker.getLatLng());
  const { latRad, lonRad } = projection.latLonAt(x, y);
  return {
    latDeg: rounded(toDegrees(latRad), 5),
    lonDeg: rounded(toDegrees(wrapAngle(lonRad)), 5),
  };
}

/** On this map the waypoints of a route can be dragged. */
export class RouteMap {
  private readonly map: LeafletMap;
  private readonly canvas: CanvasLayer;
  private readonly markers = L.layerGroup();
  private content: RouteContent | undefined;
  private line = NO_LINE;
  private wasDragged = false;
  private fitTimer: number | undefined;

  constructor(
    container: HTMLElement,
    private readonly onMove: (index: number, position: LatLon) => void,
  ) {
    this.map = new LeafletMap(container, { trackResize: true });
    this.markers.addTo(this.map);
    this.canvas = new CanvasLayer(this.map, 'route', (context, viewport) => {
      if (!this.content) return;
      paintGround(context, viewport, this.content);
      context.beginPath();
      viewport.trace(context, this.line);
      context.strokeStyle = this.content.palette.text;
      context.lineWidth = 1.5;
      context.stroke();
    });
  }

  show(content: RouteContent): void {
    if (this.content) this.follow(this.content.waypoints, content.waypoints);
    this.content = content;
    const track = routeTrack(content.waypoints);
    const projection = projectionFor(track);
    this.line = projectTrack(projection, track);
    if (projection !== this.map.projection) {
      this.map.projection = projection;
      this.fit();
    }
    this.markers.clearLayers();
    content.waypoints.forEach(({ index }, order) => {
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
      marker.addTo(this.markers).on('dragend', () => {
        this.wasDragged = true;
        this.onMove(index, positionOf(marker, projection));
      });
    });
    this.canvas.invalidate();
  }

  fit(): void {
    this.map.invalidateSize();
    if (this.line.x.length > 0) this.map.fitBox(boxAround(this.line), PADDING_PX);
  }

  destroy(): void {
    clearTimeout(this.fitTimer);
    this.map.remove();
  }

  /**
   * Shows the whole route after a change in the table. After a drag the user has the view they
   * want.
   */
  private follow(before: LatLon[], after: LatLon[]): void {
    const isSamePosition = ({ latDeg, lonDeg }: LatLon, i: number): boolean =>
      latDeg === before[i].latDeg && lonDeg === before[i].lonDeg;
    if (after.length === before.length && after.every(isSamePosition)) return;
    clearTimeout(this.fitTimer);
    if (!this.wasDragged) this.fitTimer = window.setTimeout(() => this.fit(), FIT_DELAY_MS);
    this.wasDragged = false;
  }
}
