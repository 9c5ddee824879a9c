/**
 * What to add to a simulated pseudorange so that a reader with GPS's models is left with the errors that
 * our filters were left with. Each term is a difference between two conventions. None works the pseudorange
 * out again, so a mistake in the simulator's light time or Earth rotation stays in it to be found.
 */
import { WGS_84, type Earth } from '@shared/geodesy/earth';
import { LevelFrame } from '@shared/geodesy/levelFrame';
import { placeOnTrack } from '@shared/geodesy/track';
import { norm, subtract, vector, type Vector3 } from '@shared/geodesy/vector';
import type { Atmosphere, Orbit } from '@shared/run/receiver';
import type { Trajectory } from '@shared/run/trajectory';
import type { Ephemeris } from '@shared/scenario/orbitElements';
import { referenceGpsS } from '@shared/scenario/skyFacts';
import { interpolatePosition, lookAngles } from '@shared/sky/sky';
import { SPEED_OF_LIGHT_MPS } from '@shared/units';
import { atmosphericDelayM } from '../../gnss/atmosphere';
import { relativisticBiasM } from '../../gnss/gps';
import { keplerPositionEcefM } from '../../gnss/kepler';
import type { KlobucharTerms } from '../../gnss/observations';
import {
  klobucharDelayM,
  troposphereMapping,
  zenithTroposphereM,
} from '../../gnss/standardAtmosphere';

export interface ConventionTerms {
  rangeM: number;
  rangeRateMps: number;
}

export class Conventions {
  private readonly onOwnEarth: LevelFrame;
  /**
   * Every export gives a latitude, longitude and height as they are, for WGS 84. So does this one.
   */
  private readonly onWgs84 = new LevelFrame(WGS_84);
  private timeS = 0;

  constructor(
    earth: Earth,
    private readonly atmosphere: Atmosphere,
    private readonly startGpsS: number,
    private readonly klobuchar: KlobucharTerms | undefined,
  ) {
    this.onOwnEarth = new LevelFrame(earth);
  }

  moveTo({ timeS, track }: Trajectory, epoch: number): void {
    placeOnTrack(this.onOwnEarth, track, epoch);
    placeOnTrack(this.onWgs84, track, epoch);
    this.timeS = timeS[epoch];
  }

  /** The terms for a satellite that the almanac has on `orbit`, and that broadcasts `ephemeris`. */
  termsOf(orbit: Orbit, ephemeris: Ephemeris): ConventionTerms {
    const sinceReferenceS = this.startGpsS - referenceGpsS(ephemeris);
    const [beforeM, nowM, afterM] = [-0.5, 0, 0.5].map((offsetS) =>
      keplerPositionEcefM(ephemeris, sinceReferenceS + this.timeS + offsetS),
    );
    // The simulator's clocks have no relativistic term, and a reader takes one out.
    const relativityM = relativisticBiasM(nowM, subtract(vector(), afterM, beforeM));
    return {
      rangeM: this.geometryM(orbit, nowM, 0) + this.atmosphereM(nowM) - relativityM,
      rangeRateMps: this.geometryM(orbit, afterM, 0.5) - this.geometryM(orbit, beforeM, -0.5),
    };
  }

  /**
   * Allows for WGS 84's other ellipsoid and rotation rate, and for what a fitted ephemeris misses
   * of its table.
   */
  private geometryM(orbit: Orbit, broadcastEcefM: Vector3, offsetS: number): number {
    const almanacEcefM =
      orbit.kind === 'circular'
        ? broadcastEcefM
        : interpolatePosition(vector(), orbit.samples, orbit.stepS, this.timeS + offsetS);
    return distanceM(broadcastEcefM, this.onWgs84) - distanceM(almanacEcefM, this.onOwnEarth);
  }

  /**
   * Puts the Klobuchar and Saastamoinen delays in place of the simulator's means. A delay that is
   * off stays off.
   */
  private atmosphereM(satelliteEcefM: Vector3): number {
    const { atmosphere, klobuchar, onWgs84 } = this;
    const look = lookAngles(onWgs84, satelliteEcefM);
    const ionosphereM = klobuchar
      ? klobucharDelayM(klobuchar, onWgs84, look, this.startGpsS + this.timeS)
      : 0;
    const zenithM = atmosphere.seaLevelRefractivity > 0 ? zenithTroposphereM(onWgs84) : 0;
    const meanM = atmosphericDelayM(atmosphere, this.onOwnEarth, Math.sin(look.elevationRad));
    return ionosphereM + zenithM * troposphereMapping(look.elevationRad) - meanM;
  }
}

/** The geometric range with the Sagnac term, ω (r_s × r_r)_z / c. */
function distanceM(satelliteEcefM: Vector3, { positionEcefM, earth }: LevelFrame): number {
  const sweptM2 = satelliteEcefM.x * positionEcefM.y - satelliteEcefM.y * positionEcefM.x;
  const straightM = norm(subtract(vector(), satelliteEcefM, positionEcefM));
  return straightM + (earth.rotationRadps * sweptM2) / SPEED_OF_LIGHT_MPS;
}
