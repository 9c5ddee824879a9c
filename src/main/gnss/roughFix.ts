/** A fix to some tens of metres, with no atmosphere and no first guess, that leaves out blunders. */
import { geodeticOf, WGS_84 } from '@shared/geodesy/earth';
import { addScaled, norm, scale, subtract, vector, type Vector3 } from '@shared/geodesy/vector';
import { GPS_EARTH_RATE_RADPS, SPEED_OF_LIGHT_MPS } from '@shared/units';
import { FIX_UNKNOWNS, fitLinesOfSight } from './lineFit';

const MAX_ITERATIONS = 10;
/** The next step would be under a millimetre. */
const SETTLED_M = 100;
/** Reflections in a street add less than this. */
const BLUNDER_RMS_M = 150;
/** Above this, a range is a blunder too if the rest, with two to spare, fit so many times better. */
const SUSPECT_RMS_M = 40;
const CLEARLY_BETTER = 8;
const HEIGHTS_M = [-2000, 60_000];
const MAX_BLUNDERS = 2;

export interface Pseudorange {
  /** Of the satellite. */
  positionM: Vector3;
  /** With the satellite's clock taken out. */
  rangeM: number;
}

export interface RoughFix {
  positionM: Vector3;
  clockBiasM: number;
  /** Of the residuals, for each degree of freedom. */
  rmsM: number;
  blunders: Pseudorange[];
}

/** With the Earth's turn while the signal travels, to first order. */
export function geometricRangeM(satelliteM: Vector3, receiverM: Vector3): number {
  const sweptM2 = satelliteM.x * receiverM.y - satelliteM.y * receiverM.x;
  return (
    norm(subtract(vector(), satelliteM, receiverM)) +
    (GPS_EARTH_RATE_RADPS * sweptM2) / SPEED_OF_LIGHT_MPS
  );
}

export function directionTo(satelliteM: Vector3, receiverM: Vector3): Vector3 {
  const direction = subtract(vector(), satelliteM, receiverM);
  return scale(direction, direction, 1 / norm(direction));
}

function solve(
  ranges: Pseudorange[],
  nearM: Vector3 | undefined,
): Omit<RoughFix, 'blunders'> | undefined {
  const positionM = vector(nearM?.x, nearM?.y, nearM?.z);
  for (let i = 0; i < MAX_ITERATIONS; i++) {
    const fit = fitLinesOfSight(
      ranges.map(({ positionM: satelliteM, rangeM }) => ({
        direction: directionTo(satelliteM, positionM),
        misclosure: rangeM - geometricRangeM(satelliteM, positionM),
        weight: 1,
      })),
    );
    if (!fit) return undefined;
    addScaled(positionM, positionM, fit.vector, 1);
    if (norm(fit.vector) > SETTLED_M) continue;
    const { heightM } = geodeticOf(WGS_84, positionM);
    const isSound = fit.rms < BLUNDER_RMS_M && heightM > HEIGHTS_M[0] && heightM < HEIGHTS_M[1];
    return isSound ? { positionM, clockBiasM: fit.clock, rmsM: fit.rms } : undefined;
  }
  return undefined;
}

export function roughFix(ranges: Pseudorange[], nearM: Vector3 | undefined): RoughFix | undefined {
  const fix = fixOfMost(ranges, nearM);
  if (!fix || fix.rmsM < SUSPECT_RMS_M) return fix;
  const kept = ranges.filter((range) => !fix.blunders.includes(range));
  if (kept.length < FIX_UNKNOWNS + 3) return fix;
  let best = fix;
  for (const [i, range] of kept.entries()) {
    const other = solve(kept.toSpliced(i, 1), fix.positionM);
    if (other && other.rmsM < Math.min(best.rmsM, fix.rmsM / CLEARLY_BETTER)) {
      best = { ...other, blunders: [...fix.blunders, range] };
    }
  }
  return best;
}

/** Leaves out as few ranges as it must. Four always fit, so of several such fixes it takes the nearest. */
function fixOfMost(ranges: Pseudorange[], nearM: Vector3 | undefined): RoughFix | undefined {
  let omissions: number[][] = [[]];
  for (let count = 0; count <= MAX_BLUNDERS && ranges.length - count >= FIX_UNKNOWNS; count++) {
    const fixes = omissions.flatMap((omitted) => {
      const fix = solve(
        ranges.filter((_, i) => !omitted.includes(i)),
        nearM,
      );
      return fix ? { ...fix, blunders: omitted.map((i) => ranges[i]) } : [];
    });
    const isChecked = ranges.length - count > FIX_UNKNOWNS;
    const badness = ({ rmsM, positionM }: RoughFix): number =>
      isChecked || !nearM ? rmsM : norm(subtract(vector(), positionM, nearM));
    if (fixes.length > 1 && !isChecked && !nearM) return undefined;
    if (fixes.length > 0) return fixes.reduce((a, b) => (badness(b) < badness(a) ? b : a));
    omissions = omissions.flatMap((omitted) =>
      [...ranges.keys()].slice((omitted.at(-1) ?? -1) + 1).map((i) => [...omitted, i]),
    );
  }
  return undefined;
}
