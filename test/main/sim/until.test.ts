import { expect, test } from 'vitest';
import { clockFitAt } from '../../../src/main/gnss/clockFit';
import { FIT_INTERVAL_EPOCHS, fitPass } from '../../../src/main/sim/clock';
import { simulate } from '../../../src/main/sim/simulate';
import { study } from '../../support/scenarios';
import { climb, csv, readTrack } from '../../support/trackFiles';

/** Ten hours along the equator. */
const waypoints = [0, 65].map((lonDeg) => ({ latDeg: 0, lonDeg, speedMps: 200, heightM: 9000 }));
const route = study(`path.waypoints=${JSON.stringify(waypoints)}`, 'receiver.slotS=0.1');
const { scenario } = readTrack(
  csv(climb(61, { stepS: 600 }).map((fix) => ({ ...fix, alt: 900 }))),
).preview;
const track = { ...scenario, receiver: { ...scenario.receiver, slotS: 0.1 } };

test.each([
  ['route', route],
  ['track', track],
])('a %s that is too long for a run can be flown for a minute', (_, long) => {
  const { timeS, sky } = simulate({ ...long, untilS: 60 });
  expect(timeS).toHaveLength(601);
  // Orbits are tabulated for as long as is flown.
  expect(sky.satellites[0].samples.xM.length * sky.stepS).toBeLessThan(1000);
});

test('a shortened run is the start of the full one, in any interval of the clock fits', () => {
  const whole = study('receiver.slotS=0.5');
  const full = simulate(whole).receivers[0];
  expect(full.timeS.length).toBeGreaterThan(2 * FIT_INTERVAL_EPOCHS);
  for (const epochs of [100, FIT_INTERVAL_EPOCHS, FIT_INTERVAL_EPOCHS + 1]) {
    const short = simulate({ ...whole, untilS: 0.5 * (epochs - 1) }).receivers[0];
    const { pseudorangeM } = short.observations;
    expect(short.timeS).toHaveLength(epochs);
    expect(pseudorangeM).toEqual(full.observations.pseudorangeM.slice(0, pseudorangeM.length));
    expect(short.altitudeM).toEqual(full.altitudeM.slice(0, epochs));
    short.orbits.satellites.forEach(({ clockFits }, i) => {
      expect(clockFits).toEqual(full.orbits.satellites[i].clockFits.slice(0, clockFits.length));
    });
  }
});

test('the lines of a long pass join, and follow the clock', () => {
  const timeS = Float64Array.from({ length: 3 * FIT_INTERVAL_EPOCHS }, (_, epoch) => epoch);
  // The drift doubles where the second interval starts.
  const biasM = timeS.map((atS) => 5 + 0.01 * (atS + Math.max(0, atS - FIT_INTERVAL_EPOCHS)));
  const fits = fitPass(timeS, biasM, [...timeS.keys()]);
  expect(fits.map(({ driftMps }) => driftMps)).toEqual(
    [0.01, 0.02, 0.02].map((each) => expect.closeTo(each, 9)),
  );
  for (const atS of [0, 6249, 6250, 12_500, 18_000]) {
    const fit = clockFitAt(fits, atS);
    expect(fit.biasM + fit.driftMps * (atS - fit.startS)).toBeCloseTo(biasM[atS], 6);
  }
});

test('a satellite that is left out has no fault', () => {
  const ramp = 'faults.clockRamps.0={"id":"G01","startS":5,"rateNsps":1}';
  const faultsOf = (...more: string[]) =>
    simulate(study('untilS=20', ramp, ...more)).knownEvents.faults;
  expect(faultsOf()).toHaveLength(1);
  expect(faultsOf('satellitesOut=["G01"]')).toEqual([]);
});
