import { describe, expect, test } from 'vitest';
import { emptyColumns } from '@shared/columns';
import { LevelFrame } from '@shared/geodesy/levelFrame';
import { placeOnTrack, readVelocityNed } from '@shared/geodesy/track';
import { vector } from '@shared/geodesy/vector';
import { ERROR_SIGMA_COLUMNS, ObservationStatus, type Receiver } from '@shared/run/receiver';
import { NoFix, Usage } from '@shared/run/solution';
import { runEstimator, type Estimator } from '../../../src/main/filters/estimator';
import { NominalState } from '../../../src/main/filters/models/state';
import { solverFor } from '../../../src/main/filters/solve';
import { simulate } from '../../../src/main/sim/simulate';
import { allInView } from '../../support/allInView';
import { inputOf } from '../../support/filters';
import { expectShare, largestDifference, range } from '../../support/maths';
import { PERFECT, route, study } from '../../support/scenarios';

const FILTERS = ['case-21', 'least-squares', 'imm', 'smoother'];

const cruise = simulate(study(...PERFECT, 'sky=phase-3', route([40, -74], [40, -81]), 'untilS=50'));
/** Its noise is that of the study’s equipment, which a filter assumes if there is no data sheet. */
const newReceiver = () => ({ ...allInView(cruise, () => [1, 0.02], 60), dataSheet: undefined });
const solve = (receiver: Receiver, filter: string) => solverFor(receiver, cruise.earth)(filter);

test('a solution has the receiver’s times, and its biases and then its diagnostics as channels', () => {
  const [receiver] = cruise.receivers;
  const { timeS, channels } = solve(receiver, 'aidala-davis:motion=beta-estimator');
  expect(timeS).toBe(receiver.timeS);
  expect(channels.map(({ id, sigmas }) => (sigmas ? `${id} ± σ` : id))).toEqual([
    ...['clockBiasM ± σ', 'clockDriftMps ± σ', 'altimeterBiasM ± σ'],
    ...['betaNorth', 'betaEast', 'betaDown', 'performanceIndex', 'noiseWeight'],
  ]);
});

test('with one channel, an epoch has the innovations of a satellite or of the altimeter, and of the gyro', () => {
  const {
    receivers: [receiver],
    earth,
  } = simulate(study('untilS=400', 'gyro={}'));
  const { firstOfEpoch, pseudorangeM } = receiver.observations;
  const { innovations } = solverFor(receiver, earth)('case-1');
  const usageOf = (value: number) => (Number.isNaN(value) ? Usage.lost : Usage.used);

  expect(innovations.pseudorange.usage).toContain(Usage.lost);
  expect([...innovations.pseudorange.usage]).toEqual([...pseudorangeM].map(usageOf));
  expect(innovations.pseudorangeRate.usage).toEqual(innovations.pseudorange.usage);
  expect([...innovations.altitude.usage]).toEqual(
    [...receiver.altitudeM].map((value, epoch) =>
      firstOfEpoch[epoch] < firstOfEpoch[epoch + 1] ? Usage.none : usageOf(value),
    ),
  );
  // The aircraft starts at rest, where a turn rate cannot be used.
  expect([innovations.turnRate.usage[0], innovations.turnRate.usage.at(-1)]).toEqual([
    Usage.unused,
    Usage.used,
  ]);
});

describe.each(FILTERS)('%s', (filter) => {
  test('tells an observation that is missing from one that was lost or set aside', () => {
    const receiver = newReceiver();
    const { pseudorangeM, pseudorangeRateMps, status, rateStatus } = receiver.observations;
    const first = receiver.observations.firstOfEpoch[20];
    pseudorangeM[first] = NaN;
    pseudorangeRateMps[first + 1] = NaN;
    // A satellite with no ephemeris has no corrections either.
    status[first + 2] = rateStatus[first + 2] = ObservationStatus.noEphemeris;
    receiver.corrections.pseudorangeRateMps[first + 2] = NaN;
    const later = receiver.observations.firstOfEpoch[21];
    rateStatus[later] = ObservationStatus.outlier;

    const { innovations, track } = solve(receiver, filter);
    const rows = [first, first + 1, first + 2, later];
    const { none, used, lost, unused } = Usage;
    expect(rows.map((row) => innovations.pseudorange.usage[row])).toEqual([
      lost,
      used,
      unused,
      used,
    ]);
    expect(rows.map((row) => innovations.pseudorangeRate.usage[row])).toEqual([
      lost,
      none,
      unused,
      unused,
    ]);
    expect(Object.keys(innovations)).toEqual(['pseudorange', 'pseudorangeRate']);
    expect(track.heightM.every(Number.isFinite)).toBe(true);
  });

  test('adds every term of the corrections', () => {
    const receiver = newReceiver();
    const { signal, pseudorangeM, pseudorangeRateMps } = receiver.observations;
    const termOf = (factor: number) => Float64Array.from(signal, (each) => factor * each);
    const shifted = {
      ...receiver,
      observations: {
        ...receiver.observations,
        pseudorangeM: pseudorangeM.map((each, row) => each - 30 * signal[row]),
        pseudorangeRateMps: pseudorangeRateMps.map((each, row) => each - signal[row]),
      },
      corrections: {
        pseudorangeM: { satelliteClock: termOf(50), ionosphere: termOf(-20) },
        pseudorangeRateMps: termOf(1),
      },
    };
    const heightsM = [receiver, shifted].map((each) => solve(each, filter).track.heightM);
    expect(largestDifference(heightsM[0], heightsM[1])).toBeLessThan(1e-4);
  });

  test('takes two signals of one satellite for one source', () => {
    const receiver = newReceiver();
    const signals = receiver.signals.flatMap((each) => [each, { ...each, code: '1W' }]);
    const signal = receiver.observations.signal.map((each, row) => 2 * each + (row % 2));
    const observations = { ...receiver.observations, signal };
    expect(solve({ ...receiver, signals, observations }, filter)).toEqual(solve(receiver, filter));
  });

  test('starts again at a restart, and owes nothing to the epochs before it', () => {
    const frame = placeOnTrack(new LevelFrame(cruise.earth), cruise.truth.track, 20);
    const estimate = {
      ...cruise.receivers[0].initialEstimate,
      position: { latRad: frame.latRad, lonRad: frame.lonRad, heightM: frame.heightM },
      velocityNedMps: readVelocityNed(vector(), cruise.truth.track, 20),
    };
    const [plain, disturbed] = [0, 3].map((errorM) => {
      const receiver = { ...newReceiver(), restarts: [{ epoch: 20, estimate }] };
      receiver.observations.pseudorangeM[receiver.observations.firstOfEpoch[19]] += errorM;
      return solve(receiver, filter);
    });
    expect(disturbed.track.heightM[19]).not.toBe(plain.track.heightM[19]);
    expect(disturbed.track.heightM.slice(20)).toEqual(plain.track.heightM.slice(20));
    expect(largestDifference(plain.track.heightM, cruise.truth.track.heightM)).toBeLessThan(15);
    expect(new Set(plain.innovations.pseudorange.usage)).toEqual(new Set([Usage.used]));
  });
});

test('an observation’s own σs give its weight', () => {
  const receiver = newReceiver();
  const errorSigmas = emptyColumns(ERROR_SIGMA_COLUMNS, receiver.observations.signal.length);
  errorSigmas.noiseM.fill(2);
  errorSigmas.correlatedM.fill(3);
  errorSigmas.multipathM.fill(6);
  errorSigmas.rateNoiseMps.fill(0.3);
  errorSigmas.rateMultipathMps.fill(0.4);
  // The variances of the post-fit residuals sum to R times the number of redundant measurements.
  const { innovations } = solve({ ...receiver, errorSigmas }, 'least-squares');
  const rows = range(0, receiver.observations.firstOfEpoch[1] - 1);
  const varianceOf = ({ variance }) =>
    rows.reduce((sum, row) => sum + variance[row], 0) / (rows.length - 4);
  expectShare(varianceOf(innovations.pseudorange), 7 ** 2, 1e-3);
  expectShare(varianceOf(innovations.pseudorangeRate), 0.5 ** 2, 1e-3);
});

describe('the loop over the epochs', () => {
  const input = inputOf(cruise);
  const biasIndices = { altimeterIndex: 6, clockBiasIndex: 7, clockDriftIndex: 8 };
  const estimateAt = (heightM: number) => {
    const mean = new NominalState(input.earth, 9);
    mean.frame.place(0, 0, heightM);
    return { mean, covariance: { covarianceOf: (i: number, j: number) => Number(i === j) } };
  };

  test('predicts, updates, writes and tells its observer, until the estimator diverges', () => {
    const calls: string[] = [];
    const estimator: Estimator = {
      biasIndices,
      predict: (epoch) => calls.push(`predict ${epoch}`),
      update: (epoch) => estimateAt(60_000 * epoch),
      finishEpoch: (epoch, { track }) => calls.push(`wrote ${Math.round(track.heightM[epoch])}`),
    };
    const observer = { lastEpoch: 10, onEstimate: (epoch) => calls.push(`observe ${epoch}`) };
    const { divergence, noFix } = runEstimator(input, estimator, observer);
    expect(calls.join(', ')).toBe(
      'wrote 0, observe 0, predict 1, wrote 60000, observe 1, predict 2',
    );
    expect(divergence).toEqual({ timeS: 2.5, reason: 'the estimated height left ±100 km' });
    expect(noFix).toBeUndefined();
  });

  test('lets an estimator with no memory miss a fix, or give an absurd one, and go on', () => {
    const update = (epoch) =>
      epoch === 1 ? NoFix.weakGeometry : estimateAt(epoch === 2 ? 1e6 : 0);
    const { track, noFix, divergence } = runEstimator(input, { biasIndices, update });
    expect([...track.heightM.slice(0, 4)].map(Math.round)).toEqual([0, NaN, 1e6, 0]);
    expect([...noFix.slice(0, 3)]).toEqual([NoFix.none, NoFix.weakGeometry, NoFix.none]);
    expect(divergence).toBeNull();
  });
});
