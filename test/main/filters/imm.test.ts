import { Matrix } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { estimationErrors } from '@shared/run/estimationErrors';
import { Usage } from '@shared/run/solution';
import { computeRun, computeSolutions } from '../../../src/main/analysis/computeRun';
import { filterInputOf } from '../../../src/main/filters/filterInput';
import { ModeBank } from '../../../src/main/filters/imm/modeBank';
import { KalmanCore, LinearizedMeasurement } from '../../../src/main/filters/kalman/core';
import { allocateStates } from '../../../src/main/filters/models/satelliteErrors';
import { simulate } from '../../../src/main/sim/simulate';
import { allInView } from '../../support/allInView';
import { inputOf, runFilter } from '../../support/filters';
import {
  expectShare,
  expectWithin,
  largestDifference,
  median,
  range,
  rms,
} from '../../support/maths';
import { PERFECT, route, study, summaries } from '../../support/scenarios';

test('it is causal: cutting the flight short changes nothing before the cut', () => {
  const [whole, start] = [1500, 1000].map((untilS) =>
    runFilter('imm', inputOf(simulate(study(`untilS=${untilS}`)))),
  );
  const { heightM } = start.track;
  expect(largestDifference(whole.track.heightM.slice(0, heightM.length), heightM)).toBeLessThan(
    1e-6,
  );
});

test('its modes sum to 1, and tell the turns from the cruise', () => {
  const input = inputOf(simulate(study('untilS=1000')));
  for (const filter of ['imm', 'smoother']) {
    const { diagnostics } = runFilter(filter, input);
    const sums = input.timeS.map((_, k) =>
      Object.values(diagnostics).reduce((sum, mode) => sum + mode[k], 0),
    );
    expect(
      largestDifference(
        sums,
        sums.map(() => 1),
      ),
    ).toBeLessThan(1e-9);
    expect(diagnostics.modeCruise[input.timeS.indexOf(300)]).toBeLessThan(0.01);
    expect(diagnostics.modeCruise[input.timeS.indexOf(900)]).toBeGreaterThan(0.99);
  }
});

test('a cycle of the mode bank agrees with the textbook’s dense equations', () => {
  const means = [
    [1, -2],
    [3, 0.5],
    [-1, 1],
  ].map((each) => Matrix.columnVector(each));
  const covariances = [
    [4, 1, 2],
    [9, -2, 1],
    [1, 0.3, 5],
  ].map(
    ([a, b, c]) =>
      new Matrix([
        [a, b],
        [b, c],
      ]),
  );
  const prior = [0.6, 0.3, 0.1];
  const transition = [
    [0.9, 0.1, 0],
    [0.2, 0.5, 0.3],
    [0.1, 0.1, 0.8],
  ];
  const [h, r, measured] = [Matrix.rowVector([1, 0.5]), 2, 2.5];

  const mixture = (weights: number[], parts: { x: Matrix; p: Matrix }[]) => {
    const x = parts.reduce(
      (sum, part, i) => sum.add(Matrix.mul(part.x, weights[i])),
      Matrix.zeros(2, 1),
    );
    const p = parts.reduce(
      (sum, part, i) => {
        const d = Matrix.sub(part.x, x);
        return sum.add(d.mmul(d.transpose()).add(part.p).mul(weights[i]));
      },
      Matrix.zeros(2, 2),
    );
    return { x, p };
  };
  const updated = prior.map((_, to) => {
    const joint = prior.map((chance, from) => chance * transition[from][to]);
    const predicted = joint.reduce((a, b) => a + b);
    const { x, p } = mixture(
      joint.map((each) => each / predicted),
      means.map((x, i) => ({ x, p: covariances[i] })),
    );
    const s = h.mmul(p).dot(h) + r;
    const k = p.mmul(h.transpose()).div(s);
    const innovation = measured - h.dot(x);
    const weight =
      (predicted * Math.exp(-(innovation ** 2) / (2 * s))) / Math.sqrt(2 * Math.PI * s);
    return { x: Matrix.mul(k, innovation).add(x), p: Matrix.sub(p, k.mmul(h).mmul(p)), weight };
  });
  const likelihood = updated.reduce((sum, { weight }) => sum + weight, 0);
  const posterior = updated.map(({ weight }) => weight / likelihood);
  const expected = mixture(posterior, updated);

  const bank = new ModeBank(
    means.map((mean, i) => {
      const core = new KalmanCore(2);
      core.perturbation.set(mean.to1DArray());
      core.covariance.set(covariances[i].to1DArray());
      return core;
    }),
  );
  bank.probabilities.set(prior);
  const measurement = Object.assign(new LinearizedMeasurement(2), {
    prefitResidual: measured,
    noiseVariance: r,
  });
  h.to1DArray().forEach((value, i) => measurement.jacobian.put(i, value));
  bank.mix(transition);
  expectWithin(bank.update(measurement), Math.log(likelihood), 1e-12);
  expect(largestDifference(bank.probabilities, posterior)).toBeLessThan(1e-12);
  expect(largestDifference(bank.center(), expected.x.to1DArray())).toBeLessThan(1e-12);
  const covariance = [0, 1].flatMap((i) => [0, 1].map((j) => bank.covarianceOf(i, j)));
  expect(largestDifference(covariance, expected.p.to1DArray())).toBeLessThan(1e-12);
});

test('satellites that rise take over the states of those that set, and never share any', () => {
  const input = inputOf(simulate(study('sky=phase-3')));
  const { firstOfEpoch, source } = input.measurements;
  const { count, pairOf } = allocateStates(input);
  expect(count).toBeLessThan(new Set(source).size - 1);
  const lastUse = new Map<number, { owner: number; timeS: number }>();
  input.timeS.forEach((timeS, epoch) => {
    const index = firstOfEpoch[epoch];
    if (source[index] < 0) return;
    const before = lastUse.get(pairOf[index]);
    if (before && before.owner !== source[index]) {
      expect(timeS - before.timeS).toBeGreaterThan(120);
    }
    lastUse.set(pairOf[index], { owner: source[index], timeS });
  });
});

test('both work with twelve in view, one at a time or all at once', () => {
  const satellites = range(0, 35).map((i) => ({
    ...study().sky.satellites[0],
    id: `G${String(i + 1).padStart(2, '0')}`,
    nodeDeg: 60 * (i % 6),
    timeOfNodeS: 7180 * Math.floor(i / 6) + 1200 * (i % 6),
  }));
  const assignments = [`sky=${JSON.stringify({ satellites })}`, 'receiver.maskDeg=2', 'untilS=400'];
  const crowded = simulate(study(...assignments));
  const perfect = simulate(study(...PERFECT, ...assignments));
  const [{ dataSheet }] = crowded.receivers;
  const atOnce = { ...allInView(perfect, () => [1, 0.02], 0), dataSheet };
  for (const [receiver, { truth, earth }, maxM] of [
    [crowded.receivers[0], crowded, 15],
    [atOnce, perfect, 3],
  ] as const) {
    const input = filterInputOf(receiver, earth);
    expect(allocateStates(input).count).toBeGreaterThanOrEqual(12);
    for (const filter of ['imm', 'smoother']) {
      const { track, divergence } = runFilter(filter, input);
      const { north, east, down } = estimationErrors(input.earth, truth.track, track).positionM;
      expect(divergence).toBeNull();
      expect(Math.hypot(...[north, east, down].map((axis) => rms(axis.slice(20))))).toBeLessThan(
        maxM,
      );
    }
  }
});

test('a gyro helps each filter that has acceleration, and is passed over by the rest', () => {
  const filters = ['case-21', 'imm', 'smoother'].flatMap((each) => [each, `${each}:gyro=ignore`]);
  const errors = summaries('rate-gyro', 1, filters, 'untilS=600').map(
    ({ measures }) => measures.rssVelocityErrorMps,
  );
  for (const i of [0, 2, 4]) expect(errors[i]).toBeLessThan(0.7 * errors[i + 1]);
  const others = ['vdr', 'least-squares', 'imm:gyro=ignore'];
  expect(summaries('rate-gyro', 1, others, 'untilS=100')).toEqual(
    summaries('new-york-chicago', 1, others, 'untilS=100'),
  );
});

describe('fault detection and exclusion', () => {
  const cruise = study('sky=phase-3', route([40, -74], [40, -80]), 'untilS=900');

  /** Summarises a filter on a run in which some of the pseudoranges have been changed. */
  function tampered(
    filter: string,
    changeM: (timeS: number, satellite: number) => number,
    scenario = cruise,
  ) {
    const { run } = computeRun({ scenario, filters: [] }, () => {});
    const { firstOfEpoch, signal, pseudorangeM } = run.receivers[0].observations;
    run.timeS.forEach((nowS, epoch) => {
      for (let row = firstOfEpoch[epoch]; row < firstOfEpoch[epoch + 1]; row++) {
        pseudorangeM[row] += changeM(nowS, signal[row]);
      }
    });
    const [{ solution, summary }] = computeSolutions({ run, filters: [filter] }, () => {});
    const usage = Object.values(solution.innovations).flatMap((columns) => [...columns.usage]);
    return { ...summary, usage };
  }

  test.each(['imm', 'smoother'])('%s rejects an outlier, and nothing else changes', (filter) => {
    const clean = tampered(filter, () => 0);
    const outlier = tampered(filter, (timeS) => (timeS === 400 ? 5000 : 0));
    expect(clean.rejections).toBeUndefined();
    expect(outlier.usage.filter((each) => each === Usage.rejected).length).toBe(
      outlier.rejections.count,
    );
    expect(outlier.rejections).toEqual({ count: expect.toBeOneOf([1, 2]), suspects: [] });
    expectShare(outlier.measures.rssPositionErrorM, clean.measures.rssPositionErrorM, 0.05);
    const ungated = tampered(`${filter}:gate=off`, (timeS) => (timeS === 400 ? 5000 : 0));
    expect(ungated.usage).not.toContain(Usage.rejected);
  });

  test.each(['phase-2', 'phase-3'])(
    'under %s it recovers when every pseudorange jumps by 300 km',
    (sky) => {
      const scenario = study(`sky=${sky}`, 'untilS=1290');
      for (const filter of ['imm', 'smoother']) {
        const { measures, rejections, divergedAtS } = tampered(
          filter,
          (timeS) => (timeS > 1100 ? 299_792 : 0),
          scenario,
        );
        expect(divergedAtS).toBeNull();
        expect(rejections?.count ?? 0).toBeLessThan(25);
        expect(measures.finalPositionErrorM).toBeLessThan(40);
      }
    },
  );

  test('a satellite that is healthy again is readmitted', () => {
    const { rejections } = tampered('imm', (timeS, satellite) =>
      satellite === 0 && timeS > 300 && timeS < 500 ? 200 : 0,
    );
    expect(rejections.suspects).toMatchObject([{ source: 'G01' }]);
    expectWithin(rejections.suspects[0].startS, 305, 10);
    expectWithin(rejections.suspects[0].endS, 550, 50);
  });

  test('with none to spare, a satellite that fails does not stay excluded', () => {
    const scenario = study('untilS=900');
    const { rejections } = tampered(
      'imm',
      (timeS, satellite) => (satellite === 4 && timeS > 600 ? 200 : 0),
      scenario,
    );
    expect(rejections).toEqual({ count: expect.closeTo(10, -1), suspects: [] });
  });

  test('a rising satellite that exposes a stuck altimeter is not the one that stays excluded', () => {
    const stuck = 'faults.altimeterFailures.0={"startS":900}';
    for (const seed of range(1, 3)) {
      const [{ measures, rejections }] = summaries(
        'new-york-chicago',
        seed,
        ['imm'],
        stuck,
        'untilS=1290',
      );
      expect(rejections.suspects.at(-1).source).toBe('altimeter');
      expect(measures.finalPositionErrorM).toBeLessThan(100);
    }
  });

  test('after a start that is far outside its σ, the smoother has the whole track', () => {
    const wrong = ['initialEstimate.northErrorM=2000', 'untilS=200'];
    const [filter, smoother] = summaries('phase-3', 1, ['imm', 'smoother'], ...wrong);
    expect(filter.measures.finalPositionErrorM).toBeLessThan(50);
    expect(smoother.measures.maxPositionErrorM).toBeLessThan(20);
  });

  test('a clock that ages, as its data sheet says, is no fault', () => {
    const ageing = ['receiverClock={"frequencyNoiseNsps":0,"driftRateNsps2":0.1}', 'untilS=1200'];
    for (const { measures } of summaries('new-york-chicago', 1, ['imm', 'smoother'], ...ageing)) {
      expect(measures.rssPositionErrorM).toBeLessThan(100);
    }
  });

  test.each(['phase-2', 'phase-3'])('under %s it recovers from an outage in a turn', (sky) => {
    const outage = 'faults.outages.0={"startS":260,"durationS":60}';
    const solutions = summaries(
      'new-york-chicago',
      1,
      ['imm', 'smoother'],
      `sky=${sky}`,
      outage,
      'untilS=450',
    );
    const [filter, smoother] = solutions.map(({ measures }) => measures);
    expect(filter.finalPositionErrorM).toBeLessThan(150);
    // Coasting straight on through the turn would end over 6 km out.
    expect(smoother.maxPositionErrorM).toBeLessThan(1500);
  });

  test.each([0.2, 1, -5, 300])(
    'a clock that ramps by %s ns/s is named, and costs little',
    (rateNsps) => {
      const ramp = `faults.clockRamps.0={"id":"G02","startS":700,"rateNsps":${rateNsps}}`;
      const trials = range(1, 3).map((seed) => {
        const [[healthy], [faulty]] = [[], [ramp]].map((faults) =>
          summaries('phase-3', seed, ['imm'], 'untilS=2200', ...faults),
        );
        expect(faulty.rejections.suspects.at(-1)).toMatchObject({
          source: 'G02',
          endS: expect.closeTo(2195, -2),
        });
        return faulty.measures.rssPositionErrorM / healthy.measures.rssPositionErrorM;
      });
      expect(median(trials)).toBeLessThan(3);
    },
  );

  test('in `faults` both name the satellite and the altimeter', () => {
    for (const { rejections, measures } of summaries('faults', 1, ['imm', 'smoother'])) {
      expect(measures.rssPositionErrorM).toBeLessThan(15);
      const lasting = rejections.suspects.filter(({ endS }) => endS > 6600);
      expect(lasting.map(({ source }) => source)).toEqual(['G01', 'altimeter']);
    }
  });
});
