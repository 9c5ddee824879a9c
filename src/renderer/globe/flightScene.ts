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
  PolylineCollection,
  Primitive,
  PrimitiveCollection,
} from 'cesium';
import { errorEllipsoid } from '@shared/geodesy/errorEllipsoid';
import { LevelFrame } from '@shared/geodesy/levelFrame';
import { scale } from '@shared/geodesy/vector';
import type { ShownSolution } from '@shared/view/shownSolution';
import type { Track } from '@shared/geodesy/track';
import { areaOpacity, dashesPxOf } from '@shared/view/colors';
import type { Replay } from '../state/replay';
import { readPalette } from '../ui/palette';
import { GLOBE_COLORS } from './globeColors';
import { placeOnGlobe } from './placeOnGlobe';
import { BrokenLine, cartesian } from './primitives';
import { ThinnedTrack } from './thinnedTrack';

interface TrackMarks {
  states: Track;
  thinned: ThinnedTrack;
  line: BrokenLine;
}

interface SolutionMarks {
  shown: ShownSolution;
  track: TrackMarks;
  /** A body and its outline, each a unit sphere that a matrix shapes. */
  ellipsoid: Primitive[];
}

/** The true path, the estimated tracks, and their 95 % ellipsoids. */
export class FlightScene {
  readonly primitives = new PrimitiveCollection();
  private readonly truePath: TrackMarks | undefined;
  private readonly solutions: SolutionMarks[];
  private readonly frame: LevelFrame;

  constructor(replay: Replay) {
    // The globe is dark in either theme.
    const palette = readPalette('dark');
    const lines = new PolylineCollection();
    this.primitives.add(lines);
    this.frame = new LevelFrame(replay.run.recording.earth);
    const trackOf = (
      states: Track,
      cssColor: string,
      widthPx: number,
      dashesPx: readonly number[] = [],
    ): TrackMarks => ({
      states,
      thinned: new ThinnedTrack(states.latRad),
      line: new BrokenLine(lines, cssColor, widthPx, dashesPx),
    });
    const { truth } = replay.run;
    this.truePath = truth && trackOf(truth.states, GLOBE_COLORS.aircraft, 2);
    this.solutions = replay.solutions.map((shown) => {
      const ellipsoid = unitSphere(
        Color.fromCssColorString(palette[shown.color]),
        areaOpacity(replay.solutions.length),
      );
      for (const primitive of ellipsoid) this.primitives.add(primitive);
      const track = trackOf(
        shown.solution.states,
        palette[shown.color],
        1.5,
        dashesPxOf(shown.color),
      );
      return { shown, ellipsoid, track };
    });
  }

  /** With no magnification, only the true path is drawn. */
  moveTo(epoch: number, magnification: number | null): void {
    if (this.truePath) this.showTrack(this.truePath, epoch);
    for (const { shown, track, ellipsoid } of this.solutions) {
      const { states } = shown.solution;
      if (magnification === null) track.line.show([]);
      else this.showTrack(track, epoch);
      const exists = magnification !== null && !Number.isNaN(states.latRad[epoch]);
      for (const primitive of ellipsoid) {
        primitive.show = exists;
        if (exists) primitive.modelMatrix = this.shapeOf(shown, epoch, magnification);
      }
    }
  }

  private showTrack({ states, thinned, line }: TrackMarks, epoch: number): void {
    const pointAt = (each: number): Cartesian3 =>
      cartesian(placeOnGlobe(this.frame, states, each).positionEcefM);
    line.show(thinned.stretchesAround(epoch).map((epochs) => epochs.map(pointAt)));
  }

  private shapeOf({ solution }: ShownSolution, epoch: number, magnification: number): Matrix4 {
    const frame = placeOnGlobe(this.frame, solution.states, epoch);
    const columns = errorEllipsoid(solution.positionCovarianceM2, epoch).flatMap((axisM) => {
      const { x, y, z } = scale(axisM, frame.toEcef(axisM, axisM), magnification);
      return [x, y, z];
    });
    return Matrix4.fromRotationTranslation(
      Matrix3.fromColumnMajorArray(columns),
      cartesian(frame.positionEcefM),
    );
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
