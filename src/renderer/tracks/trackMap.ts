import L from 'leaflet';
import { FixFate } from '@shared/tracks/cleaning';
import { toRadians } from '@shared/units';
import type { Atlas } from '../map/basemap';
import { CanvasLayer, LeafletMap } from '../map/leafletMap';
import { paintGround } from '../map/paintGround';
import { projectionFor, projectTrack, type GroundTrack } from '../map/projection';
import type { Viewport } from '../map/viewport';
import { boxAround, type WorldLine } from '../map/world';
import { canvasFont, type Palette } from '../ui/palette';

export interface Places {
  latDeg: Float64Array;
  lonDeg: Float64Array;
}

export interface TrackMapContent {
  path: Places;
  fixes?: Places & { fates: Uint8Array };
  atlas: Atlas | null;
  palette: Palette;
}

const PADDING_PX = 36;
const NO_LINE: WorldLine = { x: new Float64Array(), y: new Float64Array() };

export function isDropped(fate: number): boolean {
  return fate !== FixFate.kept && fate !== FixFate.thinned;
}

function groundTrackOf({ latDeg, lonDeg }: Places): GroundTrack {
  return { latRad: latDeg.map(toRadians), lonRad: lonDeg.map(toRadians) };
}

/** A true path, over the fixes that it was made from. */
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
      const projection = (this.map.projection = projectionFor(track));
      this.path = projectTrack(projection, track);
      const { fixes } = content;
      // Each fix goes on the copy of the world that the middle of the path is on.
      const middle = (column: Float64Array): Float64Array =>
        new Float64Array(fixes?.fates.length ?? 0).fill(column[column.length >> 1]);
      this.fixes = fixes
        ? projectTrack(projection, groundTrackOf(fixes), {
            x: middle(this.path.x),
            y: middle(this.path.y),
          })
        : NO_LINE;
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
    const { atlas, palette } = this.content;
    paintGround(context, viewport, atlas, palette);
    context.fillStyle = palette['solution-1'];
    this.eachFixPx(viewport, false, (x, y) => context.fillRect(x - 1.75, y - 1.75, 3.5, 3.5));

    context.beginPath();
    viewport.trace(context, this.path);
    context.strokeStyle = palette.text;
    context.lineWidth = 1.2;
    context.stroke();

    context.beginPath();
    this.eachFixPx(viewport, true, (x, y) => {
      for (const side of [-3.5, 3.5]) {
        context.moveTo(x - 3.5, y - side);
        context.lineTo(x + 3.5, y + side);
      }
    });
    context.strokeStyle = palette.poor;
    context.lineWidth = 1.6;
    context.stroke();

    const [startX, startY] = [viewport.screenX(this.path.x[0]), viewport.screenY(this.path.y[0])];
    context.beginPath();
    context.arc(startX, startY, 4, 0, 2 * Math.PI);
    Object.assign(context, {
      fillStyle: palette.text,
      font: `600 ${canvasFont(11)}`,
      textAlign: 'center',
      textBaseline: 'bottom',
    });
    context.fill();
    context.fillText('Start', startX, startY - 7);
  }

  /** Of fixes within two pixels of the one before, only the first. */
  private eachFixPx(
    viewport: Viewport,
    dropped: boolean,
    draw: (xPx: number, yPx: number) => void,
  ): void {
    let [lastX, lastY] = [Infinity, Infinity];
    this.content?.fixes?.fates.forEach((fate, i) => {
      const [x, y] = [viewport.screenX(this.fixes.x[i]), viewport.screenY(this.fixes.y[i])];
      const isHidden =
        viewport.sidesBeyond(x, y) !== 0 || Math.abs(x - lastX) + Math.abs(y - lastY) < 2;
      if (isDropped(fate) !== dropped || isHidden) return;
      [lastX, lastY] = [x, y];
      draw(x, y);
    });
  }
}
