import type { LevelFrame } from '@shared/geodesy/levelFrame';
import { clamp } from '@shared/numbers';
import type { Atmosphere } from '@shared/run/receiver';
import type { Scenario } from '@shared/scenario/scenario';
import { METRES_PER_NANOSECOND } from '@shared/units';
import { atmosphericDelayM, cosecantOfElevation } from '../gnss/atmosphere';
import { correlatedSeries, RandomStream } from './random';

/** The atmosphere as the receiver believes it. */
export function meanAtmosphere({ ionosphere, troposphere }: Scenario): Atmosphere {
  return {
    ionosphereBottomM: ionosphere.bottomM,
    ionosphereTopM: ionosphere.topM,
    verticalDelayM: ionosphere.meanDelayNs * METRES_PER_NANOSECOND,
    seaLevelRefractivity: troposphere.meanRefractivity,
    troposphereScaleHeightM: troposphere.scaleHeightM,
  };
}

/** The atmosphere as it is: wandering about its mean, and scintillating (Eq. 3.27 to 3.35). */
export class TrueAtmosphere {
  private readonly current: Atmosphere;
  private readonly verticalDelayNs: Float64Array;
  private readonly refractivity: Float64Array;
  private readonly ionosphericFlicker: RandomStream;
  private readonly troposphericFlicker: RandomStream;

  constructor(
    private readonly scenario: Scenario,
    timeS: Float64Array,
  ) {
    const { ionosphere, troposphere, seed } = scenario;
    const { meanDelayNs, minDelayNs, maxDelayNs } = ionosphere;
    const { meanRefractivity, minRefractivity, maxRefractivity } = troposphere;
    this.current = meanAtmosphere(scenario);
    this.verticalDelayNs = correlatedSeries(
      timeS,
      ionosphere.delaySigmaNs,
      ionosphere.correlationTimeS,
      new RandomStream(seed, 'ionosphere'),
    ).map((offsetNs) => clamp(meanDelayNs + offsetNs, minDelayNs, maxDelayNs));
    this.refractivity = correlatedSeries(
      timeS,
      troposphere.refractivitySigma,
      troposphere.correlationTimeS,
      new RandomStream(seed, 'troposphere'),
    ).map((offset) => clamp(meanRefractivity + offset, minRefractivity, maxRefractivity));
    this.ionosphericFlicker = new RandomStream(seed, 'ionospheric scintillation');
    this.troposphericFlicker = new RandomStream(seed, 'tropospheric scintillation');
  }

  drawDelayM(epoch: number, receiver: LevelFrame, sinElevation: number): number {
    const { ionosphere, troposphere } = this.scenario;
    this.current.verticalDelayM = this.verticalDelayNs[epoch] * METRES_PER_NANOSECOND;
    this.current.seaLevelRefractivity = this.refractivity[epoch];

    const elevationRad = Math.asin(clamp(sinElevation, -1, 1));
    const softenedRad = Math.hypot(elevationRad, ionosphere.scintillationElevationRad);
    const ionosphericSigmaNs = ionosphere.scintillationNs / Math.sin(softenedRad);
    const troposphericSigmaNs = troposphere.scintillationNs * cosecantOfElevation(sinElevation);
    const scintillationNs =
      ionosphericSigmaNs * this.ionosphericFlicker.normal() +
      troposphericSigmaNs * this.troposphericFlicker.normal();
    const steadyM = atmosphericDelayM(this.current, receiver, sinElevation);
    return steadyM + scintillationNs * METRES_PER_NANOSECOND;
  }
}
