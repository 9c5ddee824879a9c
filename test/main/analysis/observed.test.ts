import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { LevelFrame } from '@shared/geodesy/levelFrame';
import { Standing } from '@shared/run/recording';
import { Fate, NoFix, sigmaAt } from '@shared/run/solution';
import { placeOnTrack } from '@shared/run/track';
import { WEEK_S } from '@shared/time/gpsTime';
import { solveObserved } from '../../../src/main/analysis/observed/solveObserved';
import { readSolveFiles } from '../../../src/main/formats/readSolveFiles';
import { RandomStream } from '../../../src/main/sim/random';
import { HEARD, MILLISECOND_M, receiverAt, receiverLog } from '../../support/receiverLog';
import { rinex, TOA_S, WEEK } from '../../support/skyFiles';
import { distance } from '../../support/textbookGeodesy';

const FILTERS = ['least-squares', 'imm', 'smoother', 'case-21'];

async function solve(log: string, navigation = rinex(3), filters = FILTERS) {
  const files = [navigation, log].map((text) => ({ fileName: 'a', bytes: Buffer.from(text) }));
  const order = await readSolveFiles({ files, filters, maskDeg: 10, hasAtmosphere: false });
  const { run, analysis } = solveObserved(order, () => {});
  const { timeS, earth } = run.recording;
  const startS = run.observation.startGpsS - WEEK * WEEK_S - TOA_S;
  const errorsM = run.solutions.map(({ states }) =>
    [...timeS].map((t, epoch) => {
      const { x, y, z } = placeOnTrack(new LevelFrame(earth), states, epoch).positionEcefM;
      return distance([x, y, z], receiverAt(startS + t));
    }),
  );
  return { run, errorsM, notes: analysis.warnings.join(' ') };
}

/** The others lag a little, as a straight line is not a cruise. */
function expectTruePath([leastSquares, ...others]: number[][]) {
  expect(Math.max(...leastSquares)).toBeLessThan(0.01);
  expect(Math.max(...others.flat())).toBeLessThan(1);
}

const idOf = (prn: number) => `G${String(prn).padStart(2, '0')}`;

describe('observations with no errors', () => {
  it.each([
    ['with Doppler', 1],
    ['without', 0],
  ])('give the true path %s', async (_, dopplerFactor) => {
    const { errorsM, notes, run } = await solve(receiverLog({ dopplerFactor }));
    expectTruePath(errorsM);
    expect(notes).toBe('');
    expect(run.observation.isStation).toBe(false);
  });

  it('give it from Doppler of the wrong sign, which is left out', async () => {
    const { errorsM, notes } = await solve(receiverLog({ dopplerFactor: -1 }));
    expectTruePath(errorsM);
    expect(notes).toMatch(/Doppler .* left out/);
  });

  it('give it on both sides of a long gap', async () => {
    const tagsS = Array.from({ length: 40 }, (_, i) => (i < 20 ? i : i + 700));
    const { errorsM, run } = await solve(receiverLog({ tagsS }));
    expectTruePath(errorsM);
    expect(run.recording.freshStarts.map(({ epoch }) => epoch)).toEqual([20]);
  });

  it('keep the epochs that have too few satellites, the first among them', async () => {
    const isBlocked = (t: number, prn: number) => (t < 3 && prn > HEARD[2].prn) || t === 30;
    const log = receiverLog({ errorM: (t, prn) => (isBlocked(t, prn) ? NaN : 0) });
    const { run, errorsM } = await solve(log);
    const unfixed = [...run.solutions[0].noFix.entries()].filter(([, why]) => why !== NoFix.none);
    expect(unfixed).toEqual([0, 1, 2, 30].map((epoch) => [epoch, NoFix.tooFewMeasurements]));
    expect([...run.geometry.satellites.slice(2, 4)]).toEqual([3, HEARD.length]);
    expect(Math.max(...errorsM[2])).toBeLessThan(1);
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
      expect(run.recording.timeS[20] - run.recording.timeS[19]).toBeCloseTo(0.999, 4);
      expect(run.solutions[1].residuals.fate).not.toContain(Fate.rejected);
    },
  );

  it('a range that is wrong by whole milliseconds is left out, and named', async () => {
    const multiples = fc.integer({ min: -20, max: 20 }).filter(Boolean);
    const property = fc.asyncProperty(
      fc.constantFrom(...HEARD.map(({ prn }) => prn)),
      multiples,
      fc.constantFrom(0, 25),
      async (faulty, multiple, fromS) => {
        const errorM = (t: number, prn: number) =>
          prn === faulty && t >= fromS && t < fromS + 5 ? multiple * MILLISECOND_M : 0;
        const { errorsM, notes } = await solve(receiverLog({ errorM }));
        expectTruePath(errorsM);
        expect(notes).toContain(`5 ranges of ${idOf(faulty)}`);
      },
    );
    await fc.assert(property, { seed: 7, numRuns: 12 });
  });

  it('a healthy satellite whose orbit is far off is left out, and named', async () => {
    const id = idOf(HEARD[1].prn);
    const anomaly = new RegExp(`(?<=^${id}.*\\n.{61}).{19}`, 'm');
    const { run, errorsM, notes } = await solve(
      receiverLog(),
      rinex(3).replace(anomaly, ' 1.234000000000D+00'),
    );
    expectTruePath(errorsM);
    expect(notes).toContain(`60 ranges of ${id}`);
    expect(run.recording.measurements.standing).toContain(Standing.blunder);
  });

  it('so is one that is only some hundreds of metres off', async () => {
    const errorM = (_, prn: number) => (prn === HEARD[1].prn ? 250 : 0);
    const { errorsM, notes } = await solve(receiverLog({ errorM }));
    expectTruePath(errorsM);
    expect(notes).toContain(`60 ranges of ${idOf(HEARD[1].prn)}`);
  });

  it.each([0, 30])('one wild Doppler value at epoch %i is left out', async (epoch) => {
    const lines = receiverLog().split('\n');
    const at = 4 + epoch * (HEARD.length + 1);
    lines[at] =
      lines[at].slice(0, 19) + (Number(lines[at].slice(19)) + 300).toFixed(3).padStart(14);
    const { errorsM, notes } = await solve(lines.join('\n'));
    expectTruePath(errorsM);
    expect(notes).toBe('Left out 1 Doppler value that fit no velocity.');
  });

  it('far from any fix, only the clock’s real steps are found', async () => {
    const tagsS = Array.from({ length: 340 }, (_, i) => 10 * i);
    const isHeard = (t: number, prn: number) =>
      t < 50 || [0, 1].some((k) => prn === HEARD[(k + Math.floor(t / 100)) % HEARD.length].prn);
    const errorM = (t: number, prn: number) => (isHeard(t, prn) ? 0 : NaN);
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
    expect(run.solutions[1].residuals.fate.slice(-2 * HEARD.length)).not.toContain(Fate.used);
  });

  it('one that is 80 m off is shut out by imm and the smoother', async () => {
    const errorM = (t: number, prn: number) => (prn === HEARD[1].prn && t >= 20 ? 80 : 0);
    const { errorsM } = await solve(receiverLog({ errorM }));
    expect(Math.max(...errorsM[0])).toBeGreaterThan(10);
    expect(Math.max(...errorsM[1], ...errorsM[2])).toBeLessThan(1);
  });

  it('ranges that are all far noisier than expected widen σ to match', async () => {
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
