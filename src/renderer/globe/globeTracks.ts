/** Which points of a track the globe draws, and where. None of this needs Cesium. */
import { seaLevelHeightM } from '@shared/geodesy/geoid';
import { LevelFrame } from '@shared/geodesy/levelFrame';
import type { Track } from '@shared/geodesy/track';
import { splitWhere } from '@shared/numbers';
import type { Run } from '@shared/run/run';
import { COVARIANCE_COLUMNS, type Solution } from '@shared/run/solution';
import { loadedGeoid } from '../state/useGeoid';

/**
 * The globe is a bare ellipsoid whose surface stands for the sea, so a track is drawn at its height
 * above sea level. At its ellipsoidal height, a receiver on the coast could be 100 m under the ground.
 */
export function placeOnGlobe(frame: LevelFrame, track: Track, row: number): LevelFrame {
  // A 2-D fix is drawn at the last height before it, or on the surface if there is none.
  const heightM = seaLevelHeightM(track, lastRowWithHeight(track, row), loadedGeoid()) || 0;
  return frame.place(track.latRad[row], track.lonRad[row], heightM);
}

/** The search goes back only so far, so that a track with no heights is drawn as quickly as any. */
const MAX_ROWS_WITHOUT_HEIGHT = 100;

function lastRowWithHeight({ heightM }: Track, row: number): number {
  const first = Math.max(0, row - MAX_ROWS_WITHOUT_HEIGHT);
  return first + Math.max(0, heightM.subarray(first, row + 1).findLastIndex(Number.isFinite));
}

export function vehicleOnGlobe(run: Run, epoch: number): LevelFrame {
  return placeOnGlobe(new LevelFrame(run.earth), run.path.track, epoch);
}

export function hasEllipsoidAt({ positionCovarianceM2 }: Solution, row: number): boolean {
  return COVARIANCE_COLUMNS.every((name) => Number.isFinite(positionCovarianceM2[name][row]));
}

/** Every row this near the playhead is drawn, and about `FAR_POINTS` of the rest. */
const NEAR_ROWS = 120;
const FAR_POINTS = 400;

/** Chooses the rows of a track to draw, in a time that does not grow with its length. */
export class ThinnedTrack {
  private readonly farRows: number[] = [];
  /**
   * This counts the breaks in the line up to each row. Two rows with the same count can be joined.
   */
  private readonly breakCounts: Int32Array;

  constructor(
    private readonly latRad: Float64Array,
    isAfterGap: Uint8Array,
  ) {
    const stride = Math.ceil(latRad.length / FAR_POINTS);
    this.breakCounts = new Int32Array(latRad.length);
    let breaks = 0;
    for (let row = 0; row < latRad.length; row++) {
      if (Number.isNaN(latRad[row]) || isAfterGap[row] === 1) breaks++;
      this.breakCounts[row] = breaks;
      if (row % stride === 0 || row === latRad.length - 1) this.farRows.push(row);
    }
  }

  /** Gives the rows of each unbroken line, which takes at least two. */
  segmentsAround(row: number): number[][] {
    const { latRad, farRows, breakCounts } = this;
    const first = Math.max(0, row - NEAR_ROWS);
    const last = Math.min(latRad.length - 1, row + NEAR_ROWS);
    const wanted = [
      ...farRows.filter((each) => each < first),
      ...Array.from({ length: last - first + 1 }, (_, i) => first + i),
      ...farRows.filter((each) => each > last),
    ];
    const segments = splitWhere(
      wanted.filter((each) => !Number.isNaN(latRad[each])),
      (before, after) => breakCounts[before] !== breakCounts[after],
    );
    return segments.filter(({ length }) => length > 1);
  }
}
