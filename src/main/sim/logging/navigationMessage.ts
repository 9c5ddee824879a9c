/** The simulated receiver's almanac, as the navigation message that satellites would broadcast. */
import { InputError } from '@shared/errors';
import type { Earth } from '@shared/geodesy/earth';
import type { Atmosphere, Orbit } from '@shared/run/receiver';
import { ephemerisSchema, type Ephemeris } from '@shared/scenario/orbitElements';
import { SPEED_OF_LIGHT_MPS } from '@shared/units';
import { ephemerisOfCircle, fitEphemeris } from '../../gnss/fitEphemeris';
import type { BroadcastRecord, KlobucharTerms } from '../../gnss/observations';
import { NIGHT_DELAY_S } from '../../gnss/standardAtmosphere';

/** As in GPS, an ephemeris refers to each even hour. */
const ISSUE_STEP_S = 7200;
/** A fit reaches this far into its neighbours' time, for readers that change over early or late. */
const OVERLAP_S = 300;
const DAYLIGHT_PERIOD_S = 100_000;

export interface BroadcastSubject {
  earth: Earth;
  timeS: Float64Array;
  startGpsS: number;
  accuracyM: number;
}

/**
 * One satellite's records. Their clock terms are zero, as the clock fits go into the pseudoranges.
 */
export function recordsOf(id: string, orbit: Orbit, subject: BroadcastSubject): BroadcastRecord[] {
  const { timeS, startGpsS, accuracyM } = subject;
  const first = Math.round(startGpsS / ISSUE_STEP_S);
  const last = Math.round((startGpsS + timeS[timeS.length - 1]) / ISSUE_STEP_S);
  return Array.from({ length: last - first + 1 }, (_, i) => {
    const referenceGpsS = (first + i) * ISSUE_STEP_S;
    const ephemeris = ephemerisAt(orbit, referenceGpsS, subject);
    if (!ephemerisSchema.safeParse(ephemeris).success) {
      throw new InputError(
        `the orbit of ${id} is too unlike a real one for a GPS ephemeris; check its radius and period, and the Earth's rotation`,
      );
    }
    const clock = { referenceGpsS, biasS: 0, driftSps: 0, driftRateSps2: 0, groupDelayS: 0 };
    return { id, ephemeris, clock, accuracyM };
  });
}

function ephemerisAt(
  orbit: Orbit,
  gpsS: number,
  { earth, startGpsS }: BroadcastSubject,
): Ephemeris {
  const reference = { gpsS, timeS: gpsS - startGpsS };
  if (orbit.kind === 'circular') return ephemerisOfCircle(orbit, earth, reference);
  const reachS = ISSUE_STEP_S / 2 + OVERLAP_S;
  const tableEndS = orbit.stepS * (orbit.samples.xM.length - 1);
  const fromS = Math.max(0, reference.timeS - reachS);
  return fitEphemeris(orbit, [fromS, Math.min(tableEndS, reference.timeS + reachS)], reference);
}

/**
 * The afternoon's vertical delay is the scenario's mean. A scenario with no ionosphere has no
 * terms.
 */
export function klobucharOf({ verticalDelayM }: Atmosphere): KlobucharTerms | undefined {
  if (verticalDelayM === 0) return undefined;
  // It is rounded to whole nanoseconds, which a RINEX header holds exactly.
  const amplitudeNs = Math.round(1e9 * (verticalDelayM / SPEED_OF_LIGHT_MPS - NIGHT_DELAY_S));
  return {
    alpha: [Math.max(0, amplitudeNs) / 1e9, 0, 0, 0],
    beta: [DAYLIGHT_PERIOD_S, 0, 0, 0],
  };
}
