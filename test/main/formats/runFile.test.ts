import { readFileSync, writeFileSync } from 'node:fs';
import { gunzipSync, gzipSync } from 'node:zlib';
import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError } from '@shared/errors';
import { LIMITS } from '@shared/limits';
import { pack, unpack } from '@shared/pack';
import { Archive } from '../../../src/main/archive/archive';
import { readRunFile, writeRunFile } from '../../../src/main/formats/runFile';
import { pelorus, pelorusJson, scratchPaths } from '../../support/app';
import { openRun, study } from '../../support/scenarios';

const scratch = scratchPaths();
const FIRST_LINE = 'PELORUS RUN 1\n';
const open = openRun(study('untilS=10'));
const small = writeRunFile(open);
/** As if the run were too large for version 1. */
const inBlocks = writeRunFile(open, 0);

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
    Buffer.concat([Buffer.from('PELORUS RUN 3\n'), small.subarray(14)]),
    /version 3.*upgrade Pelorus/,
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
])('a changed byte of version %i never gives another run', (_, file) => {
  const original = readRunFile(small, 'f');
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
  [({ run }) => (run.solutions[0].residuals.fate[0] = 9), /unknown fate/],
  [({ run }) => (run.truth.states.latRad[1] = NaN), /have gaps/],
  [({ run }) => (run.sky.satellites = []), /do not fit its satellites/],
  [({ run }) => (run.solutions[0].filter = 'adr:x'), /"run.solutions.0.filter" is wrong/],
  [({ run }) => (run.solutions[0].filter = 'case-21'), /a filter twice/],
  [({ run }) => run.solutions.pop(), /summary is of another run/],
  [({ annotations }) => (annotations.name = '\u001b[2J'), /"annotations.name" is wrong/],
])('well-packed content that makes no sense is refused (%#)', (spoil, message) => {
  const content = unpack(gunzipSync(small.subarray(FIRST_LINE.length)));
  spoil(content);
  const bytes = Buffer.concat([Buffer.from(FIRST_LINE), gzipSync(pack(content))]);
  expect(() => readRunFile(bytes, 'f')).toThrow(InputError);
  expect(() => readRunFile(bytes, 'f')).toThrow(message);
});

describe('version 2', () => {
  const firstLineOf = (file) => Buffer.from(file.subarray(0, 14)).toString();
  const blocks = [];
  for (let at = 14; at < inBlocks.length;) {
    const length = Buffer.from(inBlocks).readUInt32LE(at);
    blocks.push(gunzipSync(inBlocks.subarray(at + 4, at + 4 + length)));
    at += 4 + length;
  }
  const fileOf = (contents: Uint8Array[]) =>
    Buffer.concat([
      Buffer.from('PELORUS RUN 2\n'),
      ...contents
        .map((each) => gzipSync(each))
        .flatMap((each) => [new Uint8Array(Uint32Array.of(each.length).buffer), each]),
    ]);
  const claiming = (length: number) =>
    Buffer.from(String(blocks[0]).replace(/"length":\d+/, `"length":${length}`));

  test('is written only for a run that version 1 cannot hold, and gives the same run', () => {
    const packedBytes = gunzipSync(small.subarray(14)).length;
    expect(firstLineOf(writeRunFile(open, packedBytes))).toBe(FIRST_LINE);
    expect(firstLineOf(writeRunFile(open, packedBytes - 1))).toBe('PELORUS RUN 2\n');
    expect(readRunFile(inBlocks, 'f')).toEqual(readRunFile(small, 'f'));
    expect(new Float64Array(Uint8Array.from(blocks[1]).buffer)).toEqual(open.run.recording.timeS);
  });

  test('opens as it was first written', () => {
    const file = readFileSync(
      new URL('../../fixtures/version-2/simulated.pelorus', import.meta.url),
    );
    const { run, analysis } = readRunFile(file, 'f');
    expect([...run.recording.timeS]).toEqual([0, 1.25, 2.5, 3.75, 5]);
    expect(analysis.solutions.map(({ filter }) => filter)).toEqual(['case-1', 'case-21']);
  });

  test.each([
    [/cut off/, inBlocks.subarray(0, -1)],
    [/cut off/, fileOf(blocks.slice(0, -1))],
    [/goes on after its end/, fileOf([...blocks, blocks[1]])],
    [/a column is short/, fileOf(blocks.with(1, blocks[1].subarray(8)))],
    [/unpacks to over 72 bytes/, fileOf(blocks.with(1, new Uint8Array(1e6)))],
    [/unpacks to over 9000000000 bytes/, fileOf([claiming(LIMITS.runFileBytes)])],
    [/bytes have changed/, fileOf([claiming(-1)])],
    [/"createdAt" is wrong/, fileOf([Buffer.from('{}')])],
  ])('is refused with %s', (message, file) => {
    expect(() => readRunFile(file, 'f')).toThrow(message);
  });
});
