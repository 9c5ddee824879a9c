import type { Earth } from '@shared/geodesy/earth';
import { emptyColumns } from '@shared/run/columns';
import type { CircularOrbit } from '@shared/run/recording';
import type { Scenario } from '@shared/scenario/scenario';
import type { AlmanacError, SatelliteSettings } from '@shared/scenario/sky';
import { ORBIT_COLUMNS, type OrbitSamples, type Sky } from '@shared/sky/sky';
import { toRadians } from '@shared/units';
import { emptyOrbitState, propagateOrbit } from '../gnss/orbit';

/** At this step, interpolation is good to a few centimetres for a GPS orbit. */
const SAMPLE_STEP_S = 120;

export interface SimulatedSatellite {
  id: string;
  trueOrbit: CircularOrbit;
  almanacOrbit: CircularOrbit;
}

/** The scenario's satellites, in order of name. */
export function satellitesOf({ sky, almanacErrors }: Scenario): SimulatedSatellite[] {
  const ordered = sky.satellites.toSorted((a, b) => (a.id < b.id ? -1 : 1));
  return ordered.map((satellite) => {
    const error = almanacErrors.find(({ id }) => id === satellite.id);
    return {
      id: satellite.id,
      trueOrbit: orbitOf(satellite),
      almanacOrbit: orbitOf(satellite, error),
    };
  });
}

function orbitOf(satellite: SatelliteSettings, error?: AlmanacError): CircularOrbit {
  return {
    kind: 'circular',
    radiusM: satellite.radiusM,
    periodS: satellite.periodS + (error?.periodS ?? 0),
    inclinationRad: toRadians(satellite.inclinationDeg + (error?.inclinationDeg ?? 0)),
    nodeRad: toRadians(satellite.nodeDeg + (error?.nodeDeg ?? 0)),
    timeOfNodeS: satellite.timeOfNodeS + (error?.timeOfNodeS ?? 0),
  };
}

export function tabulateSky(
  scenario: Scenario,
  satellites: SimulatedSatellite[],
  durationS: number,
): Sky {
  const count = Math.floor(durationS / SAMPLE_STEP_S) + 2;
  return {
    maskRad: toRadians(scenario.receiver.maskDeg),
    stepS: SAMPLE_STEP_S,
    satellites: satellites.map(({ id, trueOrbit }) => ({
      id,
      samples: sampleOrbit(trueOrbit, scenario.earth, count),
    })),
  };
}

function sampleOrbit(orbit: CircularOrbit, { rotationRadps }: Earth, count: number): OrbitSamples {
  const samples = emptyColumns(ORBIT_COLUMNS, count);
  const state = emptyOrbitState();
  const { positionM, inertialVelocityMps } = state;
  for (let i = 0; i < count; i++) {
    const timeS = i * SAMPLE_STEP_S;
    propagateOrbit(state, orbit, timeS, rotationRadps * timeS);
    samples.xM[i] = positionM.x;
    samples.yM[i] = positionM.y;
    samples.zM[i] = positionM.z;
    // Relative to the Earth: v − ω × r.
    samples.xMps[i] = inertialVelocityMps.x + rotationRadps * positionM.y;
    samples.yMps[i] = inertialVelocityMps.y - rotationRadps * positionM.x;
    samples.zMps[i] = inertialVelocityMps.z;
  }
  return samples;
}
