import { describe, expect, test } from 'vitest';
import { LIMITS } from '@shared/limits';
import { ObservationStatus, satelliteOfRow, totalCorrectionsM } from '@shared/run/receiver';
import { WEEK_S } from '@shared/time/gpsTime';
import { solveObserved } from '../../../src/main/analysis/computeRun';
import { readSolveFiles } from '../../../src/main/formats/readSolveFiles';
import { readRunFile, writeRunFile } from '../../../src/main/formats/run/runFile';
import { toFormat1 } from '../../../src/main/formats/run/toFormat1';
import { preprocess } from '../../../src/main/preprocess/preprocess';
import { TRACKED, MILLISECOND_M, receiverAt, receiverLog } from '../../support/receiverLog';
import { opened } from '../../support/runs';
import { rinex, TOA_S, WEEK } from '../../support/skyFiles';
import { C, distance } from '../../support/textbookGeodesy';

const IDS = TRACKED.map(({ prn }) => `G${String(prn).padStart(2, '0')}`);

async function preprocessed(log: string, settings = {}, navigation = rinex(3)) {
  const files = [navigation, log].map((text) => ({ fileName: 'a', bytes: Buffer.from(text) }));
  const defaults = { filters: [], maskDeg: 10, hasAtmosphere: false };
  return preprocess(await readSolveFiles({ files, ...defaults, ...settings }));
}

const withTypes = (log: string, types: string) =>
  log.replace('G    2 C1C D1C'.padEnd(30), types.padEnd(30));

describe('the observations', () => {
  test('are the file’s own values, with no correction in them', async () => {
    const log = receiverLog({ clockM: (t) => (t < 20 ? 0 : MILLISECOND_M) });
    const { receiver } = await preprocessed(log, { hasAtmosphere: true });
    const records = log.match(/^G\d\d.*/gm).map((line) => line.trim().split(/\s+/));
    const { pseudorangeM, pseudorangeRateMps } = receiver.observations;
    expect(pseudorangeM).toHaveLength(records.length);
    records.forEach(([id, pseudorange, doppler], row) => {
      expect([satelliteOfRow(receiver, row), pseudorangeM[row]]).toEqual([id, Number(pseudorange)]);
      expect(pseudorangeRateMps[row]).toBeCloseTo((-Number(doppler) * C) / 1575.42e6, 9);
    });
  });

  test('belong to the signal that was read, of which a satellite may have two', async () => {
    const onlyPrecise = (line: string) => `${IDS[1]}${' '.repeat(32)}${line.slice(3)}`;
    const log = withTypes(receiverLog(), 'G    4 C1C D1C C1W D1W');
    const { receiver } = await preprocessed(
      log.replace(new RegExp(`^${IDS[1]}.*`, 'm'), onlyPrecise),
    );
    const { signals, observations } = receiver;
    const signalOf = (id: string, code = '1C') => ({ satellite: id, code });
    expect(signals).toEqual(IDS.map((id) => signalOf(id)).toSpliced(2, 0, signalOf(IDS[1], '1W')));
    expect(signals[observations.signal[1]]).toEqual(signalOf(IDS[1], '1W'));
    expect(signals[observations.signal[1 + IDS.length]]).toEqual(signalOf(IDS[1]));
  });

  test('can be stored with more signals than a sky has satellites, and in format 1 by satellite', async () => {
    const files = [rinex(3), receiverLog()].map((text) => ({
      fileName: 'a',
      bytes: Buffer.from(text),
    }));
    const settings = { filters: ['least-squares'], maskDeg: 10, hasAtmosphere: false };
    const { run } = solveObserved(await readSolveFiles({ files, ...settings }), () => {});
    const [rover] = run.receivers;
    const codes = [...'ABCDEFGHIJKLMNOPQRST'].map((mode) => `1${mode}`);
    rover.signals = IDS.flatMap((satellite) => codes.map((code) => ({ satellite, code })));
    const { signal } = rover.observations;
    const before = [...signal];
    signal.set(before.map((each, row) => each * codes.length + (row % codes.length)));

    expect(rover.signals.length).toBeGreaterThan(LIMITS.satellites);
    const stored = readRunFile(writeRunFile(opened(run)), 'file');
    expect(stored.run.receivers[0].signals).toEqual(rover.signals);
    const { satellites, measurements } = toFormat1(opened(run)).run.recording;
    expect(satellites.map(({ id }) => id)).toEqual(IDS);
    expect([...measurements.satellite]).toEqual(before.flatMap((each) => [each, each]));
  });

  test('keep C/N₀, and a weak signal gets a larger σ', async () => {
    const cn0Of = (id: string) => (id === IDS[0] ? '25.000' : id === IDS[1] ? '' : '48.250');
    const log = withTypes(receiverLog(), 'G    3 C1C D1C S1C').replace(
      /^(G\d\d).*/gm,
      (line, id) => line + cn0Of(id).padStart(14),
    );
    const { observations, errorSigmas } = (await preprocessed(log)).receiver;
    expect([...observations.cn0DbHz.slice(0, 3)]).toEqual([25, NaN, 48.25]);
    // A signal 20 dB below a strong one has ten times the noise.
    expect(errorSigmas.noiseM[0]).toBeCloseTo(4, 9);
    expect(errorSigmas.rateNoiseMps[0]).toBeCloseTo(0.2, 9);
  });

  test('have no C/N₀ column and no rates if the file has none', async () => {
    const { observations, errorSigmas } = (await preprocessed(receiverLog({ dopplerFactor: 0 })))
      .receiver;
    expect(observations).not.toHaveProperty('cn0DbHz');
    expect(observations.pseudorangeRateMps.every(Number.isNaN)).toBe(true);
    expect(errorSigmas.rateNoiseMps.every(Number.isNaN)).toBe(true);
    expect(observations.rateStatus).toEqual(observations.status);
  });

  test('of a satellite with no ephemeris are kept, with NaN for what is not known', async () => {
    const navigation = rinex(3).replace(new RegExp(`^${IDS[0]}.*\\n(?: .*\\n)+`, 'm'), '');
    const { receiver, sky, notes } = await preprocessed(receiverLog(), {}, navigation);
    const { observations, errorSigmas, orbits } = receiver;
    expect(observations.status[0]).toBe(ObservationStatus.noEphemeris);
    expect(observations.pseudorangeM[0]).toBeGreaterThan(2e7);
    const unknown = [totalCorrectionsM(receiver), orbits.states.xM, ...Object.values(errorSigmas)];
    for (const column of unknown) expect(column[0]).toBeNaN();
    expect(sky.satellites.map(({ id }) => id)).toEqual(IDS.slice(1));
    expect(notes).toEqual([
      `Left out 60 pseudoranges of ${IDS[0]} with no ephemeris for their time.`,
    ]);
  });
});

describe('the corrections', () => {
  test('make each pseudorange the range from its transmit state, plus a clock with no steps', async () => {
    const log = receiverLog({ clockM: (t) => 5000 + (t < 20 ? 0 : MILLISECOND_M) });
    const { receiver, startGpsS } = await preprocessed(log);
    const { firstOfEpoch, pseudorangeM } = receiver.observations;
    const { xM, yM, zM } = receiver.orbits.states;
    const correctionM = totalCorrectionsM(receiver);
    expect(Object.keys(receiver.corrections.pseudorangeM)).toEqual([
      'satelliteClock',
      'receiverClockSteps',
    ]);
    receiver.timeS.forEach((timeS, epoch) => {
      const receiverM = receiverAt(startGpsS - WEEK * WEEK_S - TOA_S + timeS);
      for (let row = firstOfEpoch[epoch]; row < firstOfEpoch[epoch + 1]; row++) {
        const rangeM = distance([xM[row], yM[row], zM[row]], receiverM);
        expect(Math.abs(pseudorangeM[row] + correctionM[row] - rangeM - 5000)).toBeLessThan(0.01);
      }
    });
  });

  test('keep the two delays apart, each with the sign that takes it out', async () => {
    const { corrections } = (await preprocessed(receiverLog(), { hasAtmosphere: true })).receiver;
    const { ionosphere, troposphere } = corrections.pseudorangeM;
    expect(Object.keys(corrections.pseudorangeM)).toEqual([
      'satelliteClock',
      'ionosphere',
      'troposphere',
    ]);
    // Without terms, Klobuchar's zenith delay is 5 ns, and its obliquity is under 3 above the mask.
    expect(Math.max(...ionosphere)).toBeLessThan(-5e-9 * C);
    expect(Math.min(...ionosphere)).toBeGreaterThan(-15e-9 * C);
    // The troposphere's zenith delay is over 1.5 m at this height, and it grows faster towards the horizon.
    expect(Math.max(...troposphere)).toBeLessThan(-1.5);
    expect(Math.min(...troposphere)).toBeLessThan(Math.min(...ionosphere));
  });
});
