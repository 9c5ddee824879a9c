import L from 'leaflet';
import { FixOutcome } from '@shared/tracks/trackFile';
import { toRadians } from '@shared/units';
import { CanvasLayer, LeafletMap } from '../map/leafletMap';
import { paintGround, type Ground } from '../map/paintGround';
import { projectionFor, projectTrack, type GroundTrack } from '../map/projection';
import type { Viewport } from '../map/viewport';
import { boxAround, NO_LINE, type Projection, type WorldLine } from '../map/world';
import { traceCross } from '../ui/canvas';
import { canvasFont } from '../ui/palette';

interface Places {
  latDeg: Float64Array;
  lonDeg: Float64Array;
}

interface TrackMapContent extends Ground {
  path: Places;
  fixes?: Places & { fates: Uint8Array };
}

const PADDING_PX = 36;
const FIX_SIDE_PX = 3.5;
const CROSS_ARM_PX = 3.5;

export function isDropped(outcome: number): boolean {
  return outcome !== FixOutcome.kept && outcome !== FixOutcome.thinned;
}

function groundTrackOf({ latDeg, lonDeg }: Places): GroundTrack {
  return { latRad: latDeg.map(toRadians), lonRad: lonDeg.map(toRadians) };
}

/**
 * The map repeats the world sideways, so each fix is put on the copy that has the middle of the
 * path.
 */
function projectFixes(projection: Projection, fixes: Places, path: WorldLine): WorldLine {
  const middle = Math.floor(path.x.length / 2);
  const guide = {
    x: new Float64Array(fixes.latDeg.length).fill(path.x[middle]),
    y: new Float64Array(fixes.latDeg.length).fill(path.y[middle]),
  };
  return projectTrack(projection, groundTrackOf(fixes), guide);
}

/** Draws a true path over the fixes that it was made from. */
export class TrackMap {
  private readonly map: LeafletMap;
  private readonly canvas: CanvasLayer;
  private content: TrackMapContent | undefined;
  private path = NO_LINE;
  private fixes = NO_LINE;

  constructor(container: HTMLElement) {
    this.map = new LeafletMap(container, { trackResize: true });
    L.control.scale({ imperial: false }).addTo(this.map);
    this.canvas = new CanvasLayer(this.map, 'route', (context, viewport) =>
      this.paint(context, viewport),
    );
  }

  show(content: TrackMapContent): void {
    const isNew = content.path !== this.content?.path;
    this.content = content;
    if (isNew) {
      const track = groundTrackOf(content.path);
      const projection = projectionFor(track);
      this.map.projection = projection;
      this.path = projectTrack(projection, track);
      this.fixes = content.fixes ? projectFixes(projection, content.fixes, this.path) : NO_LINE;
      this.fit();
    }
    this.canvas.invalidate();
  }

  fit(): void {
    this.map.invalidateSize();
    if (this.path.x.length > 0) this.map.fitBox(boxAround(this.path), PADDING_PX);
  }

  destroy(): void {
    this.map.remove();
  }

  private paint(context: CanvasRenderingContext2D, viewport: Viewport): void {
    if (!this.content) return;
    const { palette } = this.content;
    paintGround(context, viewport, this.content);
    context.fillStyle = palette['solution-1'];
    this.eachFixPx(viewport, false, (x, y) =>
      context.fillRect(x - FIX_SIDE_PX / 2, y - FIX_SIDE_PX / 2, FIX_SIDE_PX, FIX_SIDE_PX),
    );

    context.beginPath();
    viewport.trace(context, this.path);
    context.strokeStyle = palette.text;
    context.lineWidth = 1.2;
    context.stroke();

    context.beginPath();
    this.eachFixPx(viewport, true, (x, y) => traceCross(context, x, y, CROSS_ARM_PX));
    context.strokeStyle = palette.poor;
    context.lineWidth = 1.6;
    context.stroke();

    const [startX, startY] = [viewport.screenX(this.path.x[0]), viewport.screenY(this.path.y[0])];
    context.beginPath();
    context.arc(startX, startY, 4, 0, 2 * Math.PI);
    context.fillStyle = palette.text;
    context.font = `600 ${canvasFont(11)}`;
    context.textAlign = 'center';
    context.textBaseline = 'bottom';
    context.fill();
    context.fillText('Start', startX, startY - 7);
  }

  /** A fix within two pixels of the last one that was visited is skipped. */
  private eachFixPx(
    viewport: Viewport,
    dropped: boolean,
    draw: (xPx: number, yPx: number) => void,
  ): void {
    let [lastX, lastY] = [Infinity, Infinity];
    this.content?.fixes?.fates.forEach((outcome, i) => {
      const [x, y] = [viewport.screenX(this.fixes.x[i]), viewport.screenY(this.fixes.y[i])];
      const isHidden =
        viewport.sidesBeyond(x, y) !== 0 || Math.abs(x - lastX) + Math.abs(y - lastY) < 2;
      if (isDropped(outcome) !== dropped || isHidden) return;
      [lastX, lastY] = [x, y];
      draw(x, y);
    });
  }
}
