import { LevelFrame } from '@shared/geodesy/levelFrame';
import { vector } from '@shared/geodesy/vector';
import { hasAltimeter } from '@shared/run/run';
import { dilutionOfPrecision } from '@shared/sky/dilution';
import { lookAngles, satellitePosition, type Sky } from '@shared/sky/sky';
import { RAMP_COLORS } from '@shared/view/colors';
import type { ShadingKind } from '../state/view';
import type { FlightScene } from './paintTracks';
import { RAMPS, stepOf } from './ramps';

/** A cell whose corners agree is one colour. Others are quartered, down to the finest size. */
const COARSEST_CELL_PX = 32;
const FINEST_CELL_PX = 2;
export const SHADE_ALPHA = 0.3;

/** Shades the ground by what a receiver standing there would see at the playhead. */
export function paintShading(scene: FlightScene, kind: ShadingKind, sky: Sky): void {
  const { context, viewport, palette } = scene;
  const stepAt = stepFinder(scene, kind, sky);
  const paths = RAMP_COLORS.map(() => new Path2D());
  const shadeCell = (x: number, y: number, size: number): void => {
    const step = stepAt(x, y);
    const isPlain = (): boolean =>
      [stepAt(x + size, y), stepAt(x, y + size), stepAt(x + size, y + size)].every(
        (each) => each === step,
      );
    if (size <= FINEST_CELL_PX || isPlain()) {
      paths[step].rect(x, y, size, size);
      return;
    }
    const half = size / 2;
    for (const left of [x, x + half]) {
      for (const top of [y, y + half]) shadeCell(left, top, half);
    }
  };
  for (let x = 0; x < viewport.widthPx; x += COARSEST_CELL_PX) {
    for (let y = 0; y < viewport.heightPx; y += COARSEST_CELL_PX) shadeCell(x, y, COARSEST_CELL_PX);
  }

  context.globalAlpha = SHADE_ALPHA;
  paths.forEach((path, step) => {
    context.fillStyle = palette[RAMP_COLORS[step]];
    context.fill(path);
  });
}

function stepFinder(
  { viewport, model, epoch }: FlightScene,
  kind: ShadingKind,
  sky: Sky,
): (xPx: number, yPx: number) => number {
  const { timeS, earth } = model.replay.run;
  const positions = sky.satellites.map((_, satellite) =>
    satellitePosition(vector(), sky, satellite, timeS[epoch]),
  );
  const observer = new LevelFrame(earth);
  const { box, worldPx, projection } = viewport;
  const known = new Map<number, number>();

  const compute = (xPx: number, yPx: number): number => {
    const { latRad, lonRad } = projection.latLonAt(
      box.minX + xPx / worldPx,
      box.minY + yPx / worldPx,
    );
    observer.place(latRad, lonRad, 0);
    const inView = positions
      .map((position) => lookAngles(observer, position))
      .filter(({ elevationRad }) => elevationRad >= sky.maskRad);
    if (kind === 'satellites') return stepOf(RAMPS.satellites, -inView.length);
    return stepOf(RAMPS.gdop, dilutionOfPrecision(inView, hasAltimeter(model.replay.run)).gdop);
  };
  return (xPx, yPx) => {
    const key = xPx * 2 ** 15 + yPx;
    const step = known.get(key) ?? compute(xPx, yPx);
    known.set(key, step);
    return step;
  };
}
