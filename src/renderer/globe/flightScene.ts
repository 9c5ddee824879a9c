import {
  Cartesian3,
  Color,
  ColorGeometryInstanceAttribute,
  EllipsoidGeometry,
  EllipsoidOutlineGeometry,
  GeometryInstance,
  Matrix3,
  Matrix4,
  PerInstanceColorAppearance,
  PointPrimitiveCollection,
  PolylineCollection,
  Primitive,
  PrimitiveCollection,
  type PointPrimitive,
} from 'cesium';
import { LevelFrame } from '@shared/geodesy/levelFrame';
import type { Track } from '@shared/geodesy/track';
import { scale } from '@shared/geodesy/vector';
import { referenceOf } from '@shared/run/run';
import { areaOpacity, dashesPxOf } from '@shared/view/colors';
import type { ShownSolution } from '@shared/view/shownSolution';
import { fixRowAt, lastRowReached, rowsAfterGaps } from '@shared/view/trajectoryView';
import type { Replay } from '../state/replay';
import { readPalette } from '../ui/palette';
import { errorEllipsoid } from './errorEllipsoid';
import { GLOBE_COLORS } from './globeColors';
import { hasEllipsoidAt, placeOnGlobe, ThinnedTrack } from './globeTracks';
import { BrokenLine, cartesian } from './primitives';

const DOT_SIZE_PX = 8;

interface TrackMarks {
  timeS: Float64Array;
  track: Track;
  thinned: ThinnedTrack;
  line: BrokenLine;
}

interface SolutionMarks extends TrackMarks {
  shown: ShownSolution;
  /** These are a body and its outline. Each is a unit sphere, which a matrix shapes. */
  ellipsoid: Primitive[];
  /** A position with no covariance has no ellipsoid, and is marked by this dot. */
  dot: PointPrimitive;
}

function trackMarks(timeS: Float64Array, track: Track, line: BrokenLine): TrackMarks {
  return { timeS, track, line, thinned: new ThinnedTrack(track.latRad, rowsAfterGaps(timeS)) };
}

/** Draws the reference, and each solution's track and 95 % ellipsoid. */
export class FlightScene {
  readonly primitives = new PrimitiveCollection();
  private readonly reference: TrackMarks | undefined;
  private readonly solutions: SolutionMarks[];
  private readonly frame: LevelFrame;
  private readonly epochTimesS: Float64Array;

  constructor({ run, solutions }: Replay) {
    // The globe is dark in either theme.
    const palette = readPalette('dark');
    const lines = new PolylineCollection();
    const dots = new PointPrimitiveCollection();
    this.primitives.add(lines);
    this.primitives.add(dots);
    this.frame = new LevelFrame(run.earth);
    this.epochTimesS = run.timeS;

    const reference = referenceOf(run);
    const referenceLine = new BrokenLine(lines, GLOBE_COLORS.vehicle, 2, []);
    this.reference = reference && trackMarks(reference.timeS, reference.track, referenceLine);
    this.solutions = solutions.map((shown) => {
      const color = Color.fromCssColorString(palette[shown.color]);
      const ellipsoid = unitSphere(color, areaOpacity(solutions.length));
      for (const primitive of ellipsoid) this.primitives.add(primitive);
      const dot = dots.add({ color, pixelSize: DOT_SIZE_PX, show: false });
      const line = new BrokenLine(lines, palette[shown.color], 1.5, dashesPxOf(shown.color));
      return { ...trackMarks(shown.timeS, shown.solution.track, line), shown, ellipsoid, dot };
    });
  }

  /** If `magnification` is null, only the reference is drawn. */
  moveTo(epoch: number, magnification: number | null): void {
    if (this.reference) this.showTrack(this.reference, epoch);
    for (const marks of this.solutions) {
      marks.dot.show = false;
      for (const primitive of marks.ellipsoid) primitive.show = false;
      if (magnification === null) {
        marks.line.show([]);
      } else {
        this.showTrack(marks, epoch);
        this.showFix(marks, epoch, magnification);
      }
    }
  }

  private showTrack({ timeS, track, thinned, line }: TrackMarks, epoch: number): void {
    const pointAt = (row: number): Cartesian3 =>
      cartesian(placeOnGlobe(this.frame, track, row).positionEcefM);
    const segments = thinned.segmentsAround(lastRowReached(timeS, this.epochTimesS[epoch]));
    line.show(segments.map((rows) => rows.map(pointAt)));
  }

  private showFix(marks: SolutionMarks, epoch: number, magnification: number): void {
    const { shown, track, ellipsoid, dot } = marks;
    const row = fixRowAt(shown, epoch);
    if (row === undefined) return;
    const frame = placeOnGlobe(this.frame, track, row);
    const position = cartesian(frame.positionEcefM);
    if (!hasEllipsoidAt(shown.solution, row)) {
      Object.assign(dot, { position, show: true });
      return;
    }
    const columns = errorEllipsoid(shown.solution.positionCovarianceM2, row).flatMap((axisM) => {
      const { x, y, z } = scale(axisM, frame.toEcef(axisM, axisM), magnification);
      return [x, y, z];
    });
    const shape = Matrix4.fromRotationTranslation(Matrix3.fromColumnMajorArray(columns), position);
    for (const primitive of ellipsoid) Object.assign(primitive, { modelMatrix: shape, show: true });
  }
}

function unitSphere(color: Color, bodyAlpha: number): Primitive[] {
  const body = new EllipsoidGeometry({
    stackPartitions: 24,
    slicePartitions: 24,
    vertexFormat: PerInstanceColorAppearance.FLAT_VERTEX_FORMAT,
  });
  const outline = new EllipsoidOutlineGeometry({
    stackPartitions: 8,
    slicePartitions: 6,
    subdivisions: 48,
  });
  return [
    { geometry: body, alpha: bodyAlpha },
    { geometry: outline, alpha: 1 },
  ].map(({ geometry, alpha }) => {
    const attributes = { color: ColorGeometryInstanceAttribute.fromColor(color.withAlpha(alpha)) };
    return new Primitive({
      geometryInstances: new GeometryInstance({ geometry, attributes }),
      appearance: new PerInstanceColorAppearance({ flat: true, translucent: alpha < 1 }),
      asynchronous: false,
      show: false,
    });
  });
}
