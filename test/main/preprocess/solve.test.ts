import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { LevelFrame } from '@shared/geodesy/levelFrame';
import { placeOnTrack } from '@shared/geodesy/track';
import { channelOf } from '@shared/run/channels';
import { ObservationStatus } from '@shared/run/receiver';
import { roverOf } from '@shared/run/run';
import { Usage, NoFix, sigmaAt } from '@shared/run/solution';
import { WEEK_S } from '@shared/time/gpsTime';
import { solveObserved } from '../../../src/main/analysis/computeRun';
import { readSolveFiles } from '../../../src/main/formats/readSolveFiles';
import { RandomStream } from '../../../src/main/sim/random';
import { TRACKED, MILLISECOND_M, receiverAt, receiverLog } from '../../support/receiverLog';
import { rinex, TOA_S, WEEK } from '../../support/skyFiles';
import { distance } from '../../support/textbookGeodesy';

const FILTERS = ['least-squares', 'imm', 'smoother', 'case-21'];

async function solve(log: string, navigation = rinex(3), filters = FILTERS, settings = {}) {
  const files = [navigation, log].map((text) => ({ fileName: 'a', bytes: Buffer.from(text) }));
  const input = await readSolveFiles({
    files,
    filters,
    maskDeg: 10,
    hasAtmosphere: false,
    ...settings,
  });
  const { run, analysis } = solveObserved(input, () => {});
  const { timeS, earth } = run;
  const startS = run.startGpsS - WEEK * WEEK_S - TOA_S;
  const errorsM = run.solutions.map(({ track }) =>
    [...timeS].map((t, epoch) => {
      const { x, y, z } = placeOnTrack(new LevelFrame(earth), track, epoch).positionEcefM;
      return distance([x, y, z], receiverAt(startS + t));
    }),
  );
  return { run, rover: roverOf(run), analysis, errorsM, notes: analysis.warnings.join(' ') };
}

/** The Kalman filters lag a little, because their models expect level flight and this path is a straight line. */
function expectTruePath([leastSquares, ...others]: number[][]) {
  expect(Math.max(...leastSquares)).toBeLessThan(0.01);
  expect(Math.max(...others.flat())).toBeLessThan(1);
}

/** The usage of the pseudoranges and of their rates, from a row of the observations on. */
const usagesOf = ({ innovations }, firstRow = 0) =>
  [innovations.pseudorange, innovations.pseudorangeRate].flatMap(({ usage }) => [
    ...usage.slice(firstRow),
  ]);

const idOf = (prn: number) => `G${String(prn).padStart(2, '0')}`;

describe('observations with no errors', () => {
  it.each([
    ['with Doppler', 1],
    ['without', 0],
  ])('give the true path %s', async (_, dopplerFactor) => {
    const { errorsM, notes, run } = await solve(receiverLog({ dopplerFactor }));
    expectTruePath(errorsM);
    expect(notes).toBe('');
    expect(run.isStation).toBe(false);
  });

  it('give it from Doppler of the wrong sign, which is left out', async () => {
    const { errorsM, notes } = await solve(receiverLog({ dopplerFactor: -1 }));
    expectTruePath(errorsM);
    expect(notes).toMatch(/Doppler .* left out/);
  });

  it('give it on both sides of a long gap', async () => {
    const tagsS = Array.from({ length: 40 }, (_, i) => (i < 20 ? i : i + 700));
    const { errorsM, rover } = await solve(receiverLog({ tagsS }));
    expectTruePath(errorsM);
    expect(rover.restarts.map(({ epoch }) => epoch)).toEqual([20]);
  });

  it('keep the epochs that have too few satellites, the first among them', async () => {
    const isBlocked = (t: number, prn: number) => (t < 3 && prn > TRACKED[2].prn) || t === 30;
    const log = receiverLog({ errorM: (t, prn) => (isBlocked(t, prn) ? NaN : 0) });
    const { run, errorsM } = await solve(log);
    const unfixed = [...run.solutions[0].noFix.entries()].filter(([, why]) => why !== NoFix.none);
    expect(unfixed).toEqual([0, 1, 2, 30].map((epoch) => [epoch, NoFix.tooFewMeasurements]));
    expect([...run.sky.geometry.satellites.slice(2, 4)]).toEqual([3, TRACKED.length]);
    expect(Math.max(...errorsM[2])).toBeLessThan(1);
  });
});

describe('a receiver’s clock', () => {
  it.each([70, -72, -100, 30_000])('may be %i ms off', async (offMs) => {
    const { errorsM, notes, run } = await solve(
      receiverLog({ clockM: () => offMs * MILLISECOND_M }),
    );
    expectTruePath(errorsM);
    expect(notes).toBe('');
    expect(channelOf(run.solutions[0], 'clockBiasM').values[0]).toBeCloseTo(
      offMs * MILLISECOND_M,
      1,
    );
  });

  it.each([
    [1, 20, 70.3],
    [0, 20, -500.4],
    [0, 1, 0.3],
  ])('may be set right (Doppler × %i, at %i s, by %d ms)', async (dopplerFactor, atS, offMs) => {
    const clockM = (t: number) => (t < atS ? offMs * MILLISECOND_M : 0);
    const { errorsM, notes, run } = await solve(receiverLog({ clockM, dopplerFactor }));
    expectTruePath(errorsM);
    expect(notes).toBe('Took out 1 reset of the receiver’s clock.');
    expect(usagesOf(run.solutions[1])).not.toContain(Usage.rejected);
  });

  it('may tag its epochs in UTC', async () => {
    const log = receiverLog({ tagsS: Array.from({ length: 40 }, (_, i) => 18 + i) });
    const inUtc = log.replace(/(?<=^> .{17})\d\d/gm, (second) =>
      String(Number(second) - 18).padStart(2),
    );
    const { errorsM, notes } = await solve(inUtc);
    expectTruePath(errorsM);
    expect(notes).toMatch(/UTC .* 18 s was added/);
  });
});

describe('what converters write', () => {
  it('decimal commas are read in both files', async () => {
    const [log, navigation] = [receiverLog(), rinex(2)].map((text) => text.replaceAll('.', ','));
    const { errorsM, notes } = await solve(log, navigation);
    expectTruePath(errorsM);
    expect(notes).toBe('');
  });

  it('an epoch may be split over records, which may overlap or have no GPS', async () => {
    const split = receiverLog().replace(/^(> .{30}).*\n((?:G.*\n)+)/gm, (_, start, body) => {
      const records = body.match(/.*\n/g);
      const parts = [records.slice(0, 3), ['R01  20000000.000\n'], records.slice(2)];
      return parts
        .map((part) => `${start}${String(part.length).padStart(3)}\n${part.join('')}`)
        .join('');
    });
    const { errorsM, notes, rover } = await solve(split);
    expectTruePath(errorsM);
    const { pseudorangeM, pseudorangeRateMps } = rover.observations;
    expect([...pseudorangeM, ...pseudorangeRateMps].filter(Number.isFinite)).toHaveLength(
      60 * 2 * TRACKED.length,
    );
    expect(notes).not.toMatch(/twice/);
  });

  it('a negative number among positive pseudoranges is a placeholder', async () => {
    const missing = new RegExp(
      `^(${TRACKED.slice(0, 3)
        .map(({ prn }) => idOf(prn))
        .join('|')}).{14}`,
      'gm',
    );
    const { errorsM } = await solve(receiverLog().replace(missing, '$1        -1.000'), rinex(3), [
      'least-squares',
    ]);
    expect(Math.max(...errorsM[0])).toBeLessThan(0.05);
  });

  it.each([
    ['        2.0000        0.0000        0.0000', 'H/E/N', 'is 2 m above the marker.'],
    ['         .9030       -0,1000', 'H/E/N', 'is 0.903 m above and 0.1 m west of the marker.'],
    [
      '        1.0000        0.0000       -0.5000',
      'X/Y/Z',
      'is at (1, 0, -0.5) m on the vehicle’s axes.',
    ],
  ])('an antenna’s offset of%s is reported, and not applied', async (values, axes, words) => {
    const log = receiverLog().replace('\n', `\n${values.padEnd(60)}ANTENNA: DELTA ${axes}\n`);
    const { errorsM, notes } = await solve(log, rinex(3), ['least-squares']);
    expectTruePath(errorsM);
    expect(notes).toContain(`${words} Positions are of the antenna`);
  });
});

describe('a GPS week rollover', () => {
  const early = (text: string) => text.replaceAll('2019 04 06', '1999 08 21');
  const late = (text: string) => text.replaceAll('2019 04 06', '2078 02 19');
  const [log, navigation] = [receiverLog(), rinex(3)];
  const middle = log.indexOf('> 2019 04 06 16 00 40');

  it.each([
    ['in all of a log', early(log), navigation, '60 epochs from 1999-08-21'],
    [
      'from its middle on',
      log.slice(0, middle) + early(log.slice(middle)),
      navigation,
      '20 epochs from 1999-08-21',
    ],
    ['in the navigation file', log, early(navigation), '24 navigation records from 1999-08-21'],
    ['into the future', log, late(navigation), '24 navigation records from 2078-02-19'],
  ])('%s is undone, and reported', async (_, ownLog, ownNavigation, moved) => {
    const { errorsM, notes } = await solve(ownLog, ownNavigation, ['least-squares']);
    expectTruePath(errorsM);
    expect(errorsM[0]).toHaveLength(60);
    expect(notes).toContain(`Moved ${moved} to 2019-04-06`);
  });

  it('in both files is undone by the user’s count', async () => {
    const solveWith = (rollovers: number) =>
      solve(early(log), early(navigation), ['least-squares'], { rollovers });
    expectTruePath((await solveWith(1)).errorsM);
    await expect(solveWith(-2)).rejects.toThrow(/before GPS began/);
  });
});

describe('a run with hardly a fix', () => {
  it('is refused if the mask leaves none', async () => {
    await expect(solve(receiverLog(), rinex(3), FILTERS, { maskDeg: 60 })).rejects.toThrow(
      /no epoch has a fix.* mask of 60°/,
    );
  });

  it('says so, and one fix has no scatter', async () => {
    const log = receiverLog({ isAtRest: true, errorM: (t) => (t === 0 ? 0 : NaN) });
    const { analysis, notes } = await solve(log);
    expect(notes).toMatch(/^Only 1 of the 60 epochs has enough satellites/);
    expect(analysis.solutions.map(({ scatterM }) => scatterM)).toEqual(FILTERS.map(() => null));
  });
});

describe('faults', () => {
  it.each([1, 0])(
    'a clock that steps by a millisecond moves nothing (Doppler × %i)',
    async (dopplerFactor) => {
      const clockM = (t: number) => 5000 + MILLISECOND_M * (Number(t >= 20) - 2 * Number(t >= 40));
      const { run, errorsM, notes } = await solve(receiverLog({ clockM, dopplerFactor }));
      expectTruePath(errorsM);
      expect(notes).toMatch(/2 steps/);
      expect(run.timeS[20] - run.timeS[19]).toBeCloseTo(0.999, 4);
      expect(usagesOf(run.solutions[1])).not.toContain(Usage.rejected);
    },
  );

  it('a pseudorange that is wrong by whole milliseconds is left out, and named', async () => {
    const multiples = fc.integer({ min: -20, max: 20 }).filter(Boolean);
    const property = fc.asyncProperty(
      fc.constantFrom(...TRACKED.map(({ prn }) => prn)),
      multiples,
      fc.constantFrom(0, 25),
      async (faulty, multiple, fromS) => {
        const errorM = (t: number, prn: number) =>
          prn === faulty && t >= fromS && t < fromS + 5 ? multiple * MILLISECOND_M : 0;
        const { errorsM, notes } = await solve(receiverLog({ errorM }));
        expectTruePath(errorsM);
        expect(notes).toContain(`5 pseudoranges of ${idOf(faulty)}`);
      },
    );
    await fc.assert(property, { seed: 7, numRuns: 12 });
  });

  it('a healthy satellite whose orbit is far off is left out, and named', async () => {
    const id = idOf(TRACKED[1].prn);
    const anomaly = new RegExp(`(?<=^${id}.*\\n.{61}).{19}`, 'm');
    const { rover, errorsM, notes } = await solve(
      receiverLog(),
      rinex(3).replace(anomaly, ' 1.234000000000D+00'),
    );
    expectTruePath(errorsM);
    expect(notes).toContain(`60 pseudoranges of ${id}`);
    expect(rover.observations.status).toContain(ObservationStatus.outlier);
  });

  it('so is one that is only some hundreds of metres off', async () => {
    const errorM = (_, prn: number) => (prn === TRACKED[1].prn ? 250 : 0);
    const { errorsM, notes } = await solve(receiverLog({ errorM }));
    expectTruePath(errorsM);
    expect(notes).toContain(`60 pseudoranges of ${idOf(TRACKED[1].prn)}`);
  });

  it.each([0, 30])('one Doppler outlier at epoch %i is left out', async (epoch) => {
    const lines = receiverLog().split('\n');
    const at = 4 + epoch * (TRACKED.length + 1);
    lines[at] =
      lines[at].slice(0, 19) + (Number(lines[at].slice(19)) + 300).toFixed(3).padStart(14);
    const { errorsM, notes } = await solve(lines.join('\n'));
    expectTruePath(errorsM);
    expect(notes).toBe('Left out 1 Doppler value that fit no velocity.');
  });

  it('far from any fix, only the clock’s real steps are found', async () => {
    const tagsS = Array.from({ length: 340 }, (_, i) => 10 * i);
    const isTracked = (t: number, prn: number) =>
      t < 50 || [0, 1].some((k) => prn === TRACKED[(k + Math.floor(t / 100)) % TRACKED.length].prn);
    const errorM = (t: number, prn: number) => (isTracked(t, prn) ? 0 : NaN);
    const clockM = (t: number) => (t >= 2050 ? MILLISECOND_M : 0);
    const { notes } = await solve(receiverLog({ tagsS, errorM, clockM }), rinex(3), [
      'least-squares',
    ]);
    expect(notes).toMatch(/Took out 1 step /);
  });

  it('an epoch with a wrong time after a gap has no fix', async () => {
    const log = receiverLog().replace('16 00 59.0', '16 40 59.0');
    const { run, errorsM } = await solve(log);
    expect(errorsM[0].at(-1)).toBeNaN();
    expect(usagesOf(run.solutions[1], -TRACKED.length)).not.toContain(Usage.used);
  });

  it('a satellite that is 80 m off is excluded by imm and the smoother', async () => {
    const errorM = (t: number, prn: number) => (prn === TRACKED[1].prn && t >= 20 ? 80 : 0);
    const { errorsM } = await solve(receiverLog({ errorM }));
    expect(Math.max(...errorsM[0])).toBeGreaterThan(10);
    expect(Math.max(...errorsM[1], ...errorsM[2])).toBeLessThan(1);
  });

  it('pseudoranges that are all far noisier than expected widen σ to match', async () => {
    const random = new RandomStream(3, 'test');
    const noiseM = new Map<string, number>();
    const errorM = (t: number, prn: number) => {
      if (!noiseM.has(`${t} ${prn}`)) noiseM.set(`${t} ${prn}`, 20 * random.normal());
      return noiseM.get(`${t} ${prn}`);
    };
    const { run, errorsM } = await solve(receiverLog({ errorM }));
    const rms = (values: number[]) => Math.hypot(...values) / Math.sqrt(values.length);
    const sigmasM = errorsM[0].map((_, k) => sigmaAt(run.solutions[0].positionCovarianceM2, k));
    expect(rms(errorsM[0]) / rms(sigmasM)).toBeGreaterThan(0.7);
    expect(rms(errorsM[0]) / rms(sigmasM)).toBeLessThan(1.4);
    expect(rms(errorsM[2])).toBeLessThan(rms(errorsM[0]) / 3);
  });
});
