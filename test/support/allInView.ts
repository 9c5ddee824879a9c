import { LevelFrame } from '@shared/geodesy/levelFrame';
import { vector } from '@shared/geodesy/vector';
import { MeasurementKind, type Recording } from '@shared/run/receiver';
import { placeOnTrack, readVelocityNed } from '@shared/geodesy/track';
import { satellitesInView } from '@shared/sky/sky';
import { SignalPath } from '../../src/main/gnss/signalPath';
import { RandomStream } from '../../src/main/sim/random';
import type { Simulation } from '../../src/main/sim/simulate';

/** The same flight with a channel for every satellite. Its only errors are those given here. */
export function allInView(
  { recording, truth, sky }: Simulation,
  sigmasAt: (sinElevation: number) => [rangeM: number, rateMps: number],
  clockBiasM: number,
  hasRates = true,
): Recording {
  const random = new RandomStream(1, 'test');
  const rows: [kind: number, satellite: number, value: number][] = [];
  const firstOfEpoch = [0];
  recording.timeS.forEach((timeS, epoch) => {
    const frame = placeOnTrack(new LevelFrame(recording.earth), truth.states, epoch);
    const velocity = readVelocityNed(vector(), truth.states, epoch);
    for (const { satellite } of satellitesInView(sky, frame, timeS)) {
      const path = new SignalPath().trace(
        recording.satellites[satellite].orbit,
        timeS,
        frame,
        velocity,
      );
      const [sigmaM, sigmaMps] = sigmasAt(path.sinElevation);
      const rateMps = path.rangeRateMps + sigmaMps * random.normal();
      rows.push([
        MeasurementKind.range,
        satellite,
        path.rangeM + clockBiasM + sigmaM * random.normal(),
      ]);
      if (hasRates) rows.push([MeasurementKind.rangeRate, satellite, rateMps]);
    }
    firstOfEpoch.push(rows.length);
  });
  const clockFits = [{ startS: 0, biasM: 0, driftMps: 0 }];
  return {
    ...recording,
    satellites: recording.satellites.map((each) => ({ ...each, clockFits })),
    measurements: {
      firstOfEpoch: Uint32Array.from(firstOfEpoch),
      kind: Uint8Array.from(rows, (row) => row[0]),
      satellite: Int16Array.from(rows, (row) => row[1]),
      value: Float64Array.from(rows, (row) => row[2]),
    },
  };
}
