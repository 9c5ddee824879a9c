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
import { vector } from '@shared/geodesy/vector';
import { inViewAt } from '@shared/insight/skyView';
import type { WhatIfRun } from '@shared/insight/whatIf';
import { NO_SATELLITE } from '@shared/run/receiver';
import { satelliteMotion } from '@shared/sky/sky';
import type { Replay } from '../state/replay';
import { AIRCRAFT_SYMBOL_PX } from '../ui/aircraftSymbol';
import { prepareCanvas } from '../ui/canvas';
import { canvasFont } from '../ui/palette';
import { drawReceiverSymbol } from '../ui/receiverSymbol';
import { GLOBE_COLORS } from './globeColors';
import { orbitRingEcefM } from './orbitRing';
import { receiverOnGlobe } from './placeOnGlobe';
import { addLine, cartesian } from './primitives';

const AIRCRAFT_SIZE_PX = 20;

type ObservationStatus = 'outOfView' | 'inView' | 'measured';

const DOT_SIZES_PX: Record<ObservationStatus, number> = { outOfView: 5, inView: 8, measured: 12 };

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
  drawReceiverSymbol(context, run, GLOBE_COLORS.aircraft, GLOBE_COLORS.space);
  return canvas;
}

/** The aircraft, the satellites, their orbits and the lines of sight of one replay. */
export class SkyScene {
  readonly primitives = new PrimitiveCollection();
  private readonly lines = new PolylineCollection();
  private readonly dots = new PointPrimitiveCollection();
  private readonly labels = new LabelCollection();
  private readonly symbols = new BillboardCollection();
  private readonly aircraft: Billboard;
  private readonly satellites: SatelliteMarks[];

  constructor(
    private readonly replay: Replay,
    private readonly whatIfRun: WhatIfRun | null,
  ) {
    for (const collection of [this.lines, this.dots, this.labels, this.symbols]) {
      this.primitives.add(collection);
    }
    this.aircraft = this.symbols.add({
      position: Cartesian3.ZERO,
      image: receiverImage(replay),
      width: AIRCRAFT_SIZE_PX,
      height: AIRCRAFT_SIZE_PX,
      // A flat symbol would otherwise dip into the curve of the Earth.
      disableDepthTestDistance: Infinity,
    });
    this.satellites = (whatIfRun ?? replay.run).sky.satellites.map(({ id }) => ({
      dot: this.dots.add({}),
      label: this.addLabel(id),
      orbit: addLine(this.lines, GLOBE_COLORS.orbit, 1),
      lineOfSight: addLine(this.lines, GLOBE_COLORS.inView, 1),
    }));
  }

  moveTo(epoch: number, showsOrbits: boolean): void {
    const { replay, whatIfRun } = this;
    const { sky, recording } = whatIfRun ?? replay.run;
    const frame = receiverOnGlobe(replay.run, epoch);
    const aircraft = cartesian(frame.positionEcefM);
    // Under another sky the receiver would have shared out its slots differently.
    const slot = whatIfRun ? null : replay.slotAt(epoch);
    const headingRad = replay.headingRadAt(epoch);
    const forward = vector(Math.cos(headingRad), Math.sin(headingRad), 0);
    this.aircraft.position = aircraft;
    this.aircraft.alignedAxis = cartesian(frame.toEcef(forward, forward));
    this.aircraft.color = colorOf(slot?.satellite === NO_SATELLITE ? 'measured' : 'aircraft');

    const standings = this.satellites.map((): ObservationStatus => 'outOfView');
    for (const { satellite } of inViewAt(replay.run, epoch, sky)) standings[satellite] = 'inView';

    this.satellites.forEach(({ dot, label, orbit, lineOfSight }, satellite) => {
      const standing = satellite === slot?.satellite ? 'measured' : standings[satellite];
      const color = colorOf(standing);
      const motion = satelliteMotion(sky, satellite, recording.timeS[epoch]);
      const position = cartesian(motion.positionEcefM);
      Object.assign(dot, { position, color, pixelSize: DOT_SIZES_PX[standing] });
      Object.assign(label, { position, fillColor: color });
      orbit.positions = showsOrbits ? orbitRingEcefM(recording.earth, motion).map(cartesian) : [];
      lineOfSight.positions = [aircraft, position];
      lineOfSight.show = standing !== 'outOfView';
      lineOfSight.width = standing === 'measured' ? 3 : 1.3;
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
