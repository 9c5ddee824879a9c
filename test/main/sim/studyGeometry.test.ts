/** The flight without gusts, against an independent computation from the dissertation's models. */
import { expect, test } from 'vitest';
import { LevelFrame } from '@shared/geodesy/levelFrame';
import { placeOnTrack } from '@shared/geodesy/track';
import { readsAltimeterAt } from '@shared/run/receiver';
import { satellitesInView } from '@shared/sky/sky';
import { computeRun } from '../../../src/main/analysis/computeRun';
import { DEG, expectWithin, largestDifference } from '../../support/maths';
import { NO_GUSTS, study } from '../../support/scenarios';

const { run, analysis } = computeRun({ scenario: study(NO_GUSTS), filters: [] }, () => {});
const { timeS, earth } = run;
const [rover] = run.receivers;

function skyAt(epoch: number) {
  const observer = placeOnTrack(new LevelFrame(earth), run.truth.track, epoch);
  return satellitesInView(run.sky, observer, timeS[epoch]);
}

// Time; latitude, longitude, height; azimuth and elevation by satellite; north, east, down and clock DOP, GDOP.
// prettier-ignore
const CHECKPOINTS: [number, number[], Record<number, number[]>, number[]][] = [
  [0, [40.4, -74, 0], { 1: [246.4, 11.6], 2: [48.8, 18.9], 5: [304.3, 57.0] }, [3.37, 2.08, 1, 1.09, 4.23]],
  [600, [40.4048, -74.38, 5730], { 1: [249.9, 15.1], 2: [51.4, 15.2], 5: [296.0, 60.1] }, [4.79, 2.64, 1, 1.3, 5.71]],
  [1150, [40.4844, -75.9302, 11300], { 1: [252.2, 19.1], 2: [53.4, 11.1], 5: [286.5, 63.3], 7: [99.6, 10.4] }, [1.68, 0.75, 0.91, 0.63, 2.15]],
  [2000, [40.5663, -78.3311, 11300], { 1: [256.1, 25.5], 5: [267.5, 66.4], 7: [92.7, 12.9] }, [8.9, 1.01, 1, 1.22, 9.09]],
  [3000, [40.5984, -81.1607, 11300], { 1: [261.5, 33.1], 5: [242.2, 66.1], 7: [84.3, 15.2] }, [10.92, 1.68, 1, 0.92, 11.14]],
  [6000, [41.328, -87.7025, 2926], { 1: [286.9, 53.2], 5: [200.8, 46.0], 7: [58.6, 19.3] }, [1.42, 1.21, 1, 0.84, 2.28]],
];

test.each(CHECKPOINTS)('aircraft, sky and DOP at %i s', (t, [lat, lon, height], angles, dops) => {
  const epoch = timeS.indexOf(t);
  const { latRad, lonRad, heightM } = run.truth.track;
  expectWithin(latRad[epoch] / DEG, lat, 1e-4, 'latitude');
  expectWithin(lonRad[epoch] / DEG, lon, 1e-4, 'longitude');
  expectWithin(heightM[epoch], height, 1, 'height');

  const inView = skyAt(epoch);
  expect(inView.map(({ satellite }) => String(satellite + 1))).toEqual(Object.keys(angles));
  const seen = inView.flatMap(({ azimuthRad, elevationRad }) => [
    azimuthRad / DEG,
    elevationRad / DEG,
  ]);
  expect(largestDifference(seen, Object.values(angles).flat())).toBeLessThan(0.06);

  const { northDop, eastDop, downDop, clockDop, gdop } = run.sky.geometry;
  const computed = [northDop, eastDop, downDop, clockDop, gdop].map((column) => column[epoch]);
  expect(largestDifference(computed, dops)).toBeLessThan(0.01);
});

test('waypoints are passed on time, and within 5 s of Table 3.2', () => {
  const { waypointTimesS } = run.knownEvents;
  expect(waypointTimesS).toEqual([
    50, 155, 268.75, 5232.5, 5832.5, 5948.75, 6125, 6321.25, 6562.5, 6685,
  ]);
  const printed = [50, 155, 270, 5228.75, 5832.5, 5948.75, 6123.75, 6323.75, 6567.5, 6687.5];
  expect(largestDifference(waypointTimesS, printed)).toBeLessThanOrEqual(5);
  expect(analysis).toMatchObject({ epochs: 5349, durationS: 6685 });
});

test('satellite 7 rises at 1011 s, and satellite 2 sets at 1294 s', () => {
  const isInView = (number: number, epoch: number) =>
    skyAt(epoch).some(({ satellite }) => satellite === number - 1);
  expectWithin(
    timeS.find((_, epoch) => isInView(7, epoch)),
    1011,
    0.625,
  );
  expectWithin(
    timeS.find((_, epoch) => !isInView(2, epoch)),
    1294,
    0.625,
  );
});

test('satellites 1, 2, 5 and 7 get 1326, 248, 1326 and 1123 slots', () => {
  const slots = {};
  for (const signal of rover.observations.signal) {
    const { satellite } = rover.signals[signal];
    slots[satellite] = (slots[satellite] ?? 0) + 1;
  }
  expect(slots).toEqual({ G01: 1326, G02: 248, G05: 1326, G07: 1123 });
});

test('a cycle has a slot for each satellite in order, and then one for the altimeter', () => {
  const { firstOfEpoch, signal } = rover.observations;
  expect([...firstOfEpoch.slice(0, 6)]).toEqual([0, 1, 2, 3, 3, 4]);
  expect([...signal.slice(0, 4)]).toEqual([0, 1, 4, 0]);
  expect([0, 1, 2, 3, 4].filter((epoch) => readsAltimeterAt(rover, epoch))).toEqual([3]);
});

test('GDOP is over 6 from 674 to 1011 s and from 1686 to 3392 s, and singular near 2559 s', () => {
  const intervals = analysis.poorGeometry.flatMap(({ startS, endS }) => [startS, endS]);
  expect(largestDifference(intervals, [674, 1011, 1686, 3392])).toBeLessThan(0.625);
  expect(analysis.poorGeometry[1].worstS).toBe(2558.75);
  const worst = timeS.indexOf(2558.75);
  expect(run.sky.geometry.northDop[worst]).toBeGreaterThan(1000);
  expect(run.sky.geometry.northDop[worst]).toBeGreaterThan(5 * run.sky.geometry.eastDop[worst]);
});
