import { LevelFrame } from '@shared/geodesy/levelFrame';
import { placeOnTrack, readVelocityNed } from '@shared/geodesy/track';
import { vector } from '@shared/geodesy/vector';
import type { Receiver } from '@shared/run/receiver';
import { satellitesInView } from '@shared/sky/sky';
import { SignalPath } from '../../src/main/gnss/signalPath';
import { RandomStream } from '../../src/main/sim/random';
import type { Simulation } from '../../src/main/sim/simulate';

/**
 * A receiver on the same flight with a channel for every satellite, and no altimeter. Its only errors
 * are those given here.
 */
export function allInView(
  { earth, timeS, receivers: [rover], truth, sky }: Simulation,
  sigmasAt: (sinElevation: number) => [pseudorangeM: number, rateMps: number],
  clockBiasM: number,
  hasRates = true,
): Receiver {
  const random = new RandomStream(1, 'test');
  const rows: { signal: number; pseudorangeM: number; rateMps: number }[] = [];
  const firstOfEpoch = [0];
  timeS.forEach((nowS, epoch) => {
    const frame = placeOnTrack(new LevelFrame(earth), truth.track, epoch);
    const velocity = readVelocityNed(vector(), truth.track, epoch);
    for (const { satellite } of satellitesInView(sky, frame, nowS)) {
      const { orbit } = rover.orbits.satellites[satellite];
      const path = new SignalPath().trace(orbit, nowS, frame, velocity);
      const [sigmaM, sigmaMps] = sigmasAt(path.sinElevation);
      const rateMps = path.rangeRateMps + sigmaMps * random.normal();
      const pseudorangeM = path.rangeM + clockBiasM + sigmaM * random.normal();
      rows.push({ signal: satellite, pseudorangeM, rateMps: hasRates ? rateMps : NaN });
    }
    firstOfEpoch.push(rows.length);
  });
  return {
    ...rover,
    isSequential: false,
    observations: {
      firstOfEpoch: Uint32Array.from(firstOfEpoch),
      signal: Int16Array.from(rows, (row) => row.signal),
      pseudorangeM: Float64Array.from(rows, (row) => row.pseudorangeM),
      pseudorangeRateMps: Float64Array.from(rows, (row) => row.rateMps),
      status: new Uint8Array(rows.length),
      rateStatus: new Uint8Array(rows.length),
    },
    corrections: { pseudorangeM: {}, pseudorangeRateMps: new Float64Array(rows.length) },
    altitudeM: undefined,
  };
}
