import { readFileSync, writeFileSync } from 'node:fs';
import { gunzipSync, gzipSync } from 'node:zlib';
import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError } from '@shared/errors';
import { LIMITS } from '@shared/limits';
import { layOut, pack, unpack } from '@shared/pack';
import { encodeRun } from '@shared/run/codecEncode';
import { computeRun, computeSolutions } from '../../../src/main/analysis/computeRun';
import { Archive } from '../../../src/main/archive/archive';
import { exportRun } from '../../../src/main/formats/exportRun';
import {
  readRunFile,
  storedOf,
  writeRunFile,
  writeRunFileOfFormat1,
} from '../../../src/main/formats/run/runFile';
import { toFormat1 } from '../../../src/main/formats/run/toFormat1';
import { pelorus, pelorusJson, scratchPaths } from '../../support/app';
import { fixture } from '../../support/fixtures';
import { fuzz } from '../../support/fuzz';
import { bareRun, importedSolution, opened } from '../../support/runs';
import { openRun, study } from '../../support/scenarios';

// JSON has no −0.
expect.addEqualityTesters([(a, b) => (a === 0 && b === 0) || undefined]);

const scratch = scratchPaths();
const FIRST_LINE = 'PELORUS RUN 1\n';
const open = openRun(study('untilS=10'));
const small = writeRunFile(open);
/** It is written as if the run were too large for version 1. */
const inBlocks = writeRunFile(open, 0);
const withImport = opened({
  ...open.run,
  solutions: [...open.run.solutions, importedSolution(open.run)],
  referenceSolution: 'imported',
});
const ofVersion3 = writeRunFile(withImport);
const firstLineOf = (file) => Buffer.from(file.subarray(0, 14)).toString();

test('a run that is exported and imported is identical, and exports to the same bytes', () => {
  const [home, away, file, again] = [
    scratch(),
    scratch(),
    scratch('run.pelorus'),
    scratch('again.pelorus'),
  ];
  pelorus(home, 'run', '--seed', '3', '--set', 'receiver.maskDeg=11.5');
  pelorus(home, 'add', '1', '--filter', 'adr:qa=1');
  const source = new Archive(home);
  source.annotate(1, () => ({
    name: '<b>é</b>',
    tags: ['a, b'],
    notes: 'one\ntwo',
    bookmarks: [{ timeS: 5, note: '"$column"' }],
  }));
  pelorus(home, 'export', '1', '--format', 'run', '-o', file);

  expect(pelorusJson(away, 'import', file)).toEqual(source.summary(1));
  const target = new Archive(away);
  expect(target.load(1)).toEqual(source.load(1));
  source.close();
  target.close();
  pelorus(away, 'export', '1', '--format', 'run', '-o', again);
  expect(readFileSync(again).equals(readFileSync(file))).toBe(true);
});

test.each([
  ['cut off', small.subarray(0, -20), /damaged \(it is cut off\)/],
  [
    'changed',
    small.map((byte, i) => (i === small.length - 6 ? byte ^ 1 : byte)),
    /damaged \(its bytes have changed\)/,
  ],
  [
    'newer',
    Buffer.concat([Buffer.from('PELORUS RUN 4\n'), small.subarray(14)]),
    /version 4.*upgrade Pelorus/,
  ],
  ['empty', new Uint8Array(), /not a run file/],
])('a file that is %s is refused with the reason, and changes nothing', (_, bytes, message) => {
  const [archive, file] = [scratch(), scratch('run.pelorus')];
  pelorus(archive, 'run', '--until', '5');
  const before = readFileSync(archive);
  writeFileSync(file, bytes);
  expect(pelorus(archive, 'import', file)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
  expect(readFileSync(archive).equals(before)).toBe(true);
});

test.each([
  [1, small],
  [2, inBlocks],
  [3, ofVersion3],
])('a changed byte of version %i never gives another run', (_, file) => {
  const original = readRunFile(file, 'f');
  const property = fc.property(
    fc.nat(file.length - 1),
    fc.integer({ min: 1, max: 255 }),
    (at, flip) => {
      let read;
      try {
        read = readRunFile(Uint8Array.from(file).with(at, file[at] ^ flip), 'f');
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
        return;
      }
      expect(read).toEqual(original);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test.each([
  [({ run }) => delete run.truth, /"run.truth" is wrong/],
  [({ run }) => (run.geometry.gdop = new Float64Array(2)), /columns differ in length/],
  [({ run }) => (run.recording.timeS[3] = 0), /times do not rise/],
  [({ run }) => (run.recording.measurements.satellite[0] = 40), /has no satellite/],
  [({ run }) => (run.recording.measurements.firstOfEpoch[9] = 4e9), /do not fit its epochs/],
  [({ run }) => (run.recording.measurements.kind[0] = 1), /out of order/],
  [({ run }) => (run.solutions[0].residuals.fate[0] = 9), /unknown usage/],
  [({ run }) => (run.truth.states.latRad[1] = NaN), /have gaps/],
  [({ run }) => (run.sky.satellites = []), /do not fit its satellites/],
  [({ run }) => (run.solutions[0].filter = 'adr:x'), /"run.solutions.0.filter" is wrong/],
  [({ run }) => (run.solutions[0].filter = 'case-21'), /have one name/],
  [({ run }) => run.solutions.pop(), /summary is of another run/],
  [({ annotations }) => (annotations.name = '\u001b[2J'), /"annotations.name" is wrong/],
])('well-packed content that makes no sense is refused (%#)', (spoil, message) => {
  const content = unpack(gunzipSync(small.subarray(FIRST_LINE.length)));
  spoil(content);
  const bytes = Buffer.concat([Buffer.from(FIRST_LINE), gzipSync(pack(content))]);
  expect(() => readRunFile(bytes, 'f')).toThrow(InputError);
  expect(() => readRunFile(bytes, 'f')).toThrow(message);
});

const fileOfBlocks = (version: number, contents: Uint8Array[]) =>
  Buffer.concat([
    Buffer.from(`PELORUS RUN ${version}\n`),
    ...contents
      .map((each) => gzipSync(each))
      .flatMap((each) => [new Uint8Array(Uint32Array.of(each.length).buffer), each]),
  ]);

describe('version 2', () => {
  const blocks = [];
  for (let at = 14; at < inBlocks.length;) {
    const length = Buffer.from(inBlocks).readUInt32LE(at);
    blocks.push(gunzipSync(inBlocks.subarray(at + 4, at + 4 + length)));
    at += 4 + length;
  }
  const version2Of = (contents: Uint8Array[]) => fileOfBlocks(2, contents);
  const claiming = (length: number) =>
    Buffer.from(String(blocks[0]).replace(/"length":\d+/, `"length":${length}`));

  test('is written only for a run that version 1 cannot hold, and gives the same run', () => {
    const packedBytes = gunzipSync(small.subarray(14)).length;
    expect(firstLineOf(writeRunFile(open, packedBytes))).toBe(FIRST_LINE);
    expect(firstLineOf(writeRunFile(open, packedBytes - 1))).toBe('PELORUS RUN 2\n');
    expect(readRunFile(inBlocks, 'f')).toEqual(readRunFile(small, 'f'));
    expect(new Float64Array(Uint8Array.from(blocks[1]).buffer)).toEqual(open.run.timeS);
  });

  test('opens as it was first written', () => {
    const file = readFileSync(fixture('simulated.pelorus', 2));
    const { run, analysis } = readRunFile(file, 'f');
    expect([...run.timeS]).toEqual([0, 1.25, 2.5, 3.75, 5]);
    expect(analysis.solutions.map(({ filter }) => filter)).toEqual(['case-1', 'case-21']);
  });

  test.each([
    [/cut off/, inBlocks.subarray(0, -1)],
    [/cut off/, version2Of(blocks.slice(0, -1))],
    [/goes on after its end/, version2Of([...blocks, blocks[1]])],
    [/a column is short/, version2Of(blocks.with(1, blocks[1].subarray(8)))],
    [/unpacks to over 72 bytes/, version2Of(blocks.with(1, new Uint8Array(1e6)))],
    [/unpacks to over 9000000000 bytes/, version2Of([claiming(LIMITS.runFileBytes)])],
    [/bytes have changed/, version2Of([claiming(-1)])],
    [/"createdAt" is wrong/, version2Of([Buffer.from('{}')])],
  ])('is refused with %s', (message, file) => {
    expect(() => readRunFile(file, 'f')).toThrow(message);
  });
});

describe('version 3', () => {
  const solved = readRunFile(readFileSync(fixture('solved.pelorus', 3)), 'f');
  const contentOf = (stored) => unpack(pack({ ...stored, run: encodeRun(stored.run) }));
  const columnsOf = (content) => layOut(content).columns.map(({ bytes }) => bytes);
  const fileOf = (content) => fileOfBlocks(3, [layOut(content).header, ...columnsOf(content)]);
  const [rover] = open.run.receivers;
  const [first] = open.run.solutions;

  test.each([
    ['an imported solution', opened({ ...withImport.run, referenceSolution: undefined })],
    ['a chosen reference', opened({ ...open.run, referenceSolution: 'case-21' })],
    ['real observations', opened(solved.run)],
    ['no receiver, sky or truth', opened(bareRun())],
    [
      'a fix status that cannot be derived',
      opened({ ...open.run, solutions: [{ ...first, status: first.status.map(() => 4) }] }),
    ],
    [
      'a signal that format 1 cannot name',
      opened({
        ...open.run,
        receivers: [{ ...rover, signals: rover.signals.map((each) => ({ ...each, code: '5Q' })) }],
      }),
    ],
  ])('is written for a run with %s, and gives it back whole', (_, given) => {
    const file = writeRunFile(given);
    expect(firstLineOf(file)).toBe('PELORUS RUN 3\n');
    expect(readRunFile(file, 'f')).toEqual(storedOf(given));
  });

  test.each([
    ['a gyro', 'gyro={}'],
    ['a receiver of many channels', 'receiver.channels=all'],
    ['a date', 'startUtc=2024-03-01T12:00:00Z'],
    ['an outage', 'faults.outages=[{"startS":2,"durationS":3}]'],
    ['a stuck altimeter', 'faults.altimeterFailures=[{"startS":2,"durationS":3}]'],
    [
      'a clock ramp',
      `faults.clockRamps=[{"id":"${rover.signals[0].satellite}","startS":2,"durationS":3,"rateNsps":1}]`,
    ],
  ])('is not needed for a simulated run with %s', (_, assignment) => {
    const input = { scenario: study('untilS=10', assignment), filters: ['imm', 'least-squares'] };
    const given = opened(computeRun(input, () => {}).run);
    const file = writeRunFile(given);
    expect(firstLineOf(file)).toBe(FIRST_LINE);
    expect(readRunFile(file, 'f')).toEqual(storedOf(given));
  });

  const short = new Float64Array(2);
  test.each([
    [({ run }) => (run.format = 1), /"run.format" is wrong/],
    [({ run }) => (run.solutions = []), /"run.solutions" is wrong/],
    [({ run }) => (run.solutions[2].name = 'a\nb'), /"run.solutions.2.name" is wrong/],
    [({ run }) => (run.solutions[2].source.file = '\u001b[2J'), /source.file" is wrong/],
    [({ run }) => delete run.truth, /"run.path" is wrong/],
    [({ run }) => (run.timeS[3] = 0), /times do not rise from 0/],
    [({ run }) => (run.solutions[2].timeS[3] = NaN), /of a solution or of its truth do not rise/],
    [({ run }) => (run.solutions[2].track.latRad = short), /columns differ in length/],
    [({ run }) => (run.solutions[2].channels[0].values = short), /columns differ in length/],
    [({ run }) => (run.solutions[0].innovations.altitude.value = short), /columns differ/],
    [({ run }) => (run.receivers[0].observations.cn0DbHz = short), /columns differ in length/],
    [({ run }) => (run.sky.geometry.gdop = short), /columns differ in length/],
    [({ run }) => (run.truth.isSurveyedPoint = true), /columns differ in length/],
    [({ run }) => (run.truth.channels[0].id = 'clockDriftMps'), /channels have one id/],
    [({ run }) => (run.truth.timeS = run.timeS), /path is not on its epochs/],
    [({ run }) => (run.truth.track.heightM = null), /have gaps/],
    [({ run }) => run.sky.satellites.pop(), /do not fit its satellites/],
    [({ run }) => run.receivers.push(run.receivers[0]), /have one role/],
    [({ run }) => (run.receivers[0].observations.firstOfEpoch[3] = 4e9), /do not fit its epochs/],
    [({ run }) => (run.receivers[0].observations.signal[0] = 60), /has no satellite/],
    [
      ({ run }) => (run.receivers[0].observations.status[0] = 9),
      /measurement has an unknown status/,
    ],
    [
      ({ run }) => run.receivers[0].orbits.satellites.forEach((each) => (each.clockFits = [])),
      /has no clock/,
    ],
    [({ run }) => (run.receivers = []), /columns differ in length/],
    [({ run }) => delete run.receivers[0].altitudeM, /innovations of measurements that/],
    [({ run }) => (run.solutions[2].status[0] = 9), /solution has an unknown status/],
    [({ run }) => (run.solutions[0].innovations.pseudorange.usage[0] = 9), /unknown usage/],
    [({ run }) => (run.solutions[2].name = 'case-1'), /have one name/],
    [({ analysis }) => analysis.solutions[2].imported.epochs++, /summary is of another run/],
    [({ analysis }) => (analysis.reference = 'other'), /none of its solutions/],
  ])('is refused if its content makes no sense (%#)', (spoil, message) => {
    const content = contentOf(storedOf(withImport));
    spoil(content);
    expect(() => readRunFile(fileOf(content), 'f')).toThrow(InputError);
    expect(() => readRunFile(fileOf(content), 'f')).toThrow(message);
  });

  // The changes are made under the checksums, which would refuse nearly all of them.
  describe.each([
    ['a simulated run', contentOf(storedOf(withImport))],
    ['a solved run', contentOf(solved)],
  ])('of %s', (_, content) => {
    const use = (blocks: Uint8Array[]) => {
      const { run, analysis, annotations, createdAt } = readRunFile(fileOfBlocks(3, blocks), 'f');
      const read = { run, summary: { id: 1, createdAt, ...annotations, ...analysis } };
      return exportRun(read, 'html') && writeRunFileOfFormat1(read);
    };
    const [{ header }, columns] = [layOut(content), columnsOf(content)];
    describe('in its header', () => fuzz(header, (bytes) => use([bytes, ...columns])));
    describe('in its columns', () =>
      fuzz(Buffer.concat(columns), (bytes) => {
        let end = 0;
        return use([header, ...columns.map(({ length }) => bytes.subarray(end, (end += length)))]);
      }));
  });
});

describe('format 1 of a newer run', () => {
  test('has the filters’ solutions, measured from the truth', () => {
    expect(toFormat1(withImport)).toEqual(toFormat1(opened(open.run)));
    expect(firstLineOf(writeRunFileOfFormat1(withImport))).toBe(FIRST_LINE);
  });

  test('has a real run’s observations, and its truth on the epochs', () => {
    const { run } = readRunFile(readFileSync(fixture('solved.pelorus', 3)), 'f');
    const given = opened({ ...run, referenceSolution: undefined });
    const old = readRunFile(writeRunFileOfFormat1(given), 'f');
    expect(run.truth.timeS).toHaveLength(1);
    expect([...old.run.truth.track.heightM]).toEqual(Array(6).fill(run.truth.track.heightM[0]));
    expect(old.analysis.solutions).toEqual(given.summary.solutions.slice(0, 2));
    const again = computeSolutions({ run: old.run, filters: ['imm'] }, () => {})[0].solution;
    expect(again.track).toEqual(run.solutions[1].track);
  });

  test.each([
    [bareRun(), /it has no observations/],
    [{ ...open.run, solutions: [importedSolution(open.run)] }, /it has no solution of a filter/],
  ])('is refused with the reason if it could hold nothing (%#)', (run, message) => {
    expect(() => toFormat1(opened(run))).toThrow(InputError);
    expect(() => toFormat1(opened(run))).toThrow(message);
  });
});
