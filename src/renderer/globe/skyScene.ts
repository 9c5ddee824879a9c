import {
  BillboardCollection,
  Cartesian2,
  Cartesian3,
  Color,
  HorizontalOrigin,
  LabelCollection,
  LabelStyle,
  PointPrimitiveCollection,
  PolylineCollection,
  PrimitiveCollection,
  VerticalOrigin,
  type Billboard,
  type Label,
  type PointPrimitive,
  type Polyline,
} from 'cesium';
import { inertialVelocity, type Earth } from '@shared/geodesy/earth';
import { vector, addScaled, cross, normalize, scale, type Vector3 } from '@shared/geodesy/vector';
import { inViewAt } from '@shared/insight/skyView';
import type { WhatIfRun } from '@shared/insight/whatIf';
import { satelliteMotion, type SatelliteMotion } from '@shared/sky/sky';
import type { Replay } from '../state/replay';
import { AIRCRAFT_SYMBOL_PX, prepareCanvas, drawReceiverSymbol } from '../ui/canvas';
import { canvasFont } from '../ui/palette';
import { GLOBE_COLORS } from './globeColors';
import { vehicleOnGlobe } from './globeTracks';
import { addLine, cartesian } from './primitives';

const VEHICLE_SIZE_PX = 20;
const ORBIT_SEGMENTS = 96;

type SatelliteLook = 'outOfView' | 'inView' | 'measured';

const DOT_SIZES_PX: Record<SatelliteLook, number> = { outOfView: 5, inView: 8, measured: 12 };

interface SatelliteMarks {
  dot: PointPrimitive;
  label: Label;
  orbit: Polyline;
  lineOfSight: Polyline;
}

function colorOf(name: keyof typeof GLOBE_COLORS): Color {
  return Color.fromCssColorString(GLOBE_COLORS[name]);
}

function receiverImage({ run }: Replay): HTMLCanvasElement {
  const canvas = document.createElement('canvas');
  const context = prepareCanvas(canvas, AIRCRAFT_SYMBOL_PX, AIRCRAFT_SYMBOL_PX);
  context.translate(AIRCRAFT_SYMBOL_PX / 2, AIRCRAFT_SYMBOL_PX / 2);
  drawReceiverSymbol(context, run, GLOBE_COLORS.vehicle, GLOBE_COLORS.space);
  return canvas;
}

/**
 * Draws the vehicle and, if the run has a sky, the satellites, their orbits and the lines of sight.
 */
export class SkyScene {
  readonly primitives = new PrimitiveCollection();
  private readonly lines = new PolylineCollection();
  private readonly dots = new PointPrimitiveCollection();
  private readonly labels = new LabelCollection();
  private readonly symbols = new BillboardCollection();
  private readonly vehicle: Billboard;
  private readonly satellites: SatelliteMarks[];

  constructor(
    private readonly replay: Replay,
    private readonly whatIfRun: WhatIfRun | null,
  ) {
    for (const collection of [this.lines, this.dots, this.labels, this.symbols]) {
      this.primitives.add(collection);
    }
    this.vehicle = this.symbols.add({
      position: Cartesian3.ZERO,
      image: receiverImage(replay),
      width: VEHICLE_SIZE_PX,
      height: VEHICLE_SIZE_PX,
      // A flat symbol would otherwise dip into the curve of the Earth.
      disableDepthTestDistance: Infinity,
    });
    const { sky } = whatIfRun ?? replay.run;
    this.satellites = (sky?.satellites ?? []).map(({ id }) => ({
      dot: this.dots.add({}),
      label: this.addLabel(id),
      orbit: addLine(this.lines, GLOBE_COLORS.orbit, 1),
      lineOfSight: addLine(this.lines, GLOBE_COLORS.inView, 1),
    }));
  }

  moveTo(epoch: number, showsOrbits: boolean): void {
    const { replay, whatIfRun } = this;
    const { sky, earth, timeS } = whatIfRun ?? replay.run;
    const frame = vehicleOnGlobe(replay.run, epoch);
    const vehicle = cartesian(frame.positionEcefM);
    // The current slot is not marked under a what-if, as the receiver's schedule would differ.
    const slot = whatIfRun ? null : replay.slotAt(epoch);
    const headingRad = replay.headingRadAt(epoch);
    const forward = vector(Math.cos(headingRad), Math.sin(headingRad), 0);
    this.vehicle.position = vehicle;
    this.vehicle.alignedAxis = cartesian(frame.toEcef(forward, forward));
    this.vehicle.color = colorOf(slot?.satellite === null ? 'measured' : 'vehicle');
    if (!sky) return;

    const looks = this.satellites.map((): SatelliteLook => 'outOfView');
    for (const { satellite } of inViewAt(replay.run, epoch, sky)) looks[satellite] = 'inView';

    this.satellites.forEach(({ dot, label, orbit, lineOfSight }, satellite) => {
      const isMeasured = sky.satellites[satellite].id === slot?.satellite;
      const look = isMeasured ? 'measured' : looks[satellite];
      const color = colorOf(look);
      const motion = satelliteMotion(sky, satellite, timeS[epoch]);
      const position = cartesian(motion.positionEcefM);
      Object.assign(dot, { position, color, pixelSize: DOT_SIZES_PX[look] });
      Object.assign(label, { position, fillColor: color });
      orbit.positions = showsOrbits ? orbitRingEcefM(earth, motion).map(cartesian) : [];
      lineOfSight.positions = [vehicle, position];
      lineOfSight.show = look !== 'outOfView';
      lineOfSight.width = look === 'measured' ? 3 : 1.3;
      (lineOfSight.material.uniforms as { color: Color }).color = color;
    });
  }

  private addLabel(text: string): Label {
    return this.labels.add({
      text,
      position: Cartesian3.ZERO,
      font: `600 ${canvasFont(12)}`,
      style: LabelStyle.FILL,
      horizontalOrigin: HorizontalOrigin.CENTER,
      verticalOrigin: VerticalOrigin.BOTTOM,
      pixelOffset: new Cartesian2(0, -9),
    });
  }
}

/** Gives the circle through a satellite in its orbital plane, as that plane stands at the moment. */
function orbitRingEcefM(earth: Earth, motion: SatelliteMotion): Vector3[] {
  const { positionEcefM, velocityEcefMps } = motion;
  const velocityMps = inertialVelocity(vector(), earth, positionEcefM, velocityEcefMps);
  const pole = normalize(vector(), cross(vector(), positionEcefM, velocityMps));
  const quarterTurnAheadM = cross(vector(), pole, positionEcefM);
  return Array.from({ length: ORBIT_SEGMENTS + 1 }, (_, segment) => {
    const angleRad = (2 * Math.PI * segment) / ORBIT_SEGMENTS;
    const pointM = scale(vector(), positionEcefM, Math.cos(angleRad));
    return addScaled(pointM, pointM, quarterTurnAheadM, Math.sin(angleRad));
  });
}
