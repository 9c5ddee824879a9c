/**
 * Tabulates the orbits of a scenario's sky, whether it is made of circular orbits or was read from
 * a file.
 */
import { emptyColumns } from '@shared/columns';
import { InputError } from '@shared/errors';
import { listed } from '@shared/format';
import type { Earth } from '@shared/geodesy/earth';
import { vector } from '@shared/geodesy/vector';
import type { CircularOrbit, Orbit } from '@shared/run/receiver';
import type { Scenario } from '@shared/scenario/scenario';
import type { AlmanacError, SatelliteSettings } from '@shared/scenario/sky';
import {
  motionAlong,
  ORBIT_COLUMNS,
  type OrbitSamples,
  type SatelliteMotion,
  type Sky,
} from '@shared/sky/sky';
import { NOMINAL_START_MS, startMsOf } from '@shared/time/utc';
import { toDegrees, toRadians } from '@shared/units';
import { emptyOrbitState, propagateOrbit } from './orbit';
import { realOrbitsOf, type RealOrbit } from './realOrbits';

/** At this step, interpolation is good to a few centimetres for a GPS orbit. */
const SAMPLE_STEP_S = 120;

export type SkySubject = Pick<
  Scenario,
  'sky' | 'startUtc' | 'satellitesOut' | 'almanacErrors' | 'earth'
>;

export interface SimulatedSatellite {
  id: string;
  trueOrbit: Orbit;
  almanacOrbit: Orbit;
  samples: OrbitSamples;
}

/**
 * Gives the satellites that are healthy throughout `healthSpanS` and that the scenario does not leave
 * out, in order of id. Their orbits are tabulated over `spanS`.
 */
export function satellitesOf(
  subject: SkySubject,
  spanS: number,
  healthSpanS = spanS,
): SimulatedSatellite[] {
  const { sky, satellitesOut, almanacErrors, earth } = subject;
  const startMs = startMsOf(subject);
  const count = Math.floor(spanS / SAMPLE_STEP_S) + 2;
  const isIn = ({ id }: { id: string }): boolean => !satellitesOut.includes(id);

  const circular = (settings: SatelliteSettings): SimulatedSatellite => {
    const { id } = settings;
    const moved = advanced(settings, earth, (startMs - NOMINAL_START_MS) / 1000);
    const trueOrbit = orbitOf(moved);
    const almanacOrbit = orbitOf(
      moved,
      almanacErrors.find((error) => error.id === id),
    );
    const samples = tabulate(count, (timeS) => circularMotion(trueOrbit, earth, timeS));
    return { id, trueOrbit, almanacOrbit, samples };
  };
  const real = (model: RealOrbit): SimulatedSatellite => {
    const samples = tabulate(count, (timeS) => motionAlong(model.near(timeS), timeS));
    const orbit: Orbit = { kind: 'tabulated', stepS: SAMPLE_STEP_S, samples };
    return { id: model.id, trueOrbit: orbit, almanacOrbit: orbit, samples };
  };
  const satellites =
    sky.kind === 'circular'
      ? sky.satellites.filter(isIn).map(circular)
      : realOrbitsOf(sky, startMs, healthSpanS).filter(isIn).map(real);
  if (satellites.length === 0) {
    const without = satellitesOut.length > 0 ? ` without ${listed(satellitesOut, 'and')}` : '';
    throw new InputError(`the sky has no healthy satellite${without}`);
  }
  return satellites.sort((a, b) => (a.id < b.id ? -1 : 1));
}

export function skyOf(satellites: SimulatedSatellite[], maskDeg: number): Sky {
  return {
    maskRad: toRadians(maskDeg),
    stepS: SAMPLE_STEP_S,
    satellites: satellites.map(({ id, samples }) => ({ id, samples })),
  };
}

/** Describes the same orbit from a time 0 that is later by `laterS`. */
function advanced(satellite: SatelliteSettings, earth: Earth, laterS: number): SatelliteSettings {
  return {
    ...satellite,
    nodeDeg: satellite.nodeDeg - (toDegrees(earth.rotationRadps * laterS) % 360),
    timeOfNodeS: satellite.timeOfNodeS - (laterS % satellite.periodS),
  };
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

function circularMotion(orbit: CircularOrbit, earth: Earth, timeS: number): SatelliteMotion {
  const state = propagateOrbit(emptyOrbitState(), orbit, earth, timeS, timeS);
  const { positionM, inertialVelocityMps } = state;
  // The velocity relative to the Earth is v − ω × r.
  const velocityEcefMps = vector(
    inertialVelocityMps.x + earth.rotationRadps * positionM.y,
    inertialVelocityMps.y - earth.rotationRadps * positionM.x,
    inertialVelocityMps.z,
  );
  return { positionEcefM: positionM, velocityEcefMps };
}

function tabulate(count: number, motionAt: (timeS: number) => SatelliteMotion): OrbitSamples {
  const samples = emptyColumns(ORBIT_COLUMNS, count);
  for (let i = 0; i < count; i++) {
    const { positionEcefM, velocityEcefMps } = motionAt(i * SAMPLE_STEP_S);
    samples.xM[i] = positionEcefM.x;
    samples.yM[i] = positionEcefM.y;
    samples.zM[i] = positionEcefM.z;
    samples.xMps[i] = velocityEcefMps.x;
    samples.yMps[i] = velocityEcefMps.y;
    samples.zMps[i] = velocityEcefMps.z;
  }
  return samples;
}
