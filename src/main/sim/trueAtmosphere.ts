import type { LevelFrame } from '@shared/geodesy/levelFrame';
import { clamp } from '@shared/numbers';
import type { Atmosphere } from '@shared/run/receiver';
import type { Scenario } from '@shared/scenario/scenario';
import { METRES_PER_NANOSECOND } from '@shared/units';
import { atmosphericDelayM, cosecantOfElevation } from '../gnss/atmosphere';
import { correlatedSeries, RandomStream } from './random';

/** The mean atmosphere, which is all that the receiver knows of it. */
export function meanAtmosphere({ ionosphere, troposphere }: Scenario): Atmosphere {
  return {
    ionosphereBottomM: ionosphere.bottomM,
    ionosphereTopM: ionosphere.topM,
    verticalDelayM: ionosphere.meanDelayNs * METRES_PER_NANOSECOND,
    seaLevelRefractivity: troposphere.meanRefractivity,
    troposphereScaleHeightM: troposphere.scaleHeightM,
  };
}

/**
 * The true atmosphere (Eq. 3.27 to 3.35). The ionosphere's vertical delay and the troposphere's
 * refractivity are bounded Gauss-Markov processes about their means. Scintillation adds white noise
 * that grows as 1 / sin E towards the horizon.
 */
export class TrueAtmosphere {
  private readonly current: Atmosphere;
  private readonly verticalDelayNs: Float64Array;
  private readonly refractivity: Float64Array;
  private readonly ionosphericScintillation: RandomStream;
  private readonly troposphericScintillation: RandomStream;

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
    this.ionosphericScintillation = new RandomStream(seed, 'ionospheric scintillation');
    this.troposphericScintillation = new RandomStream(seed, 'tropospheric scintillation');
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
      ionosphericSigmaNs * this.ionosphericScintillation.normal() +
      troposphericSigmaNs * this.troposphericScintillation.normal();
    const steadyM = atmosphericDelayM(this.current, receiver, sinElevation);
    return steadyM + scintillationNs * METRES_PER_NANOSECOND;
  }
}
