import { spawnSync } from 'node:child_process';
import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { solveObserved } from '../../../src/main/analysis/computeRun';
import { readSolveFiles } from '../../../src/main/formats/readSolveFiles';
import { readNavigation } from '../../../src/main/formats/rinex/navigation';
import { readObservations } from '../../../src/main/formats/rinex/observations';
import { uncompress } from '../../../src/main/formats/uncompress';
import { transmitStateOf } from '../../../src/main/gnss/gps';
import { keplerPositionEcefM } from '../../../src/main/gnss/kepler';
import { RandomStream } from '../../../src/main/sim/random';
import { receiverLog } from '../../support/receiverLog';
import {
  compact,
  COMPACT_EPOCHS,
  epoch,
  epochLine,
  header,
  labelled,
  readLog,
  textOf,
  TYPES,
} from '../../support/rinexFiles';
import { ORBITS, rinex, WEEK } from '../../support/skyFiles';
import { read } from '../../support/trackFiles';

const A = { G05: [20_000_000.123, -5.5, 40], G12: [21_000_000, 7.5, 45] };
const B = { G05: [20_000_001, -5, 41], G12: [21_000_002, 8, 44] };
const BOTH = [
  [0, A],
  [30, B],
];

describe.each([2, 3] as const)('RINEX %i observations', (v) => {
  const around = (...lines) => textOf(header(v), epoch(v, 0, A), ...lines, epoch(v, 30, B));
  const comment = labelled('A remark', 'COMMENT');

  test.each([2, 3, 4, 5].flatMap((flag) => [null, 12].map((second) => [flag, second])))(
    'an event of flag %i at second %s is no epoch, and shifts no time',
    (flag, second) => {
      const likeAnEpoch = labelled(epochLine(v, 15, 0, 1), 'COMMENT');
      const events = [epochLine(v, second, flag, 2), comment, likeAnEpoch];
      expect(readLog(around(events, epochLine(v, second, flag, 0)))).toMatchObject({
        epochs: BOTH,
        warnings: '',
      });
    },
  );

  test('cycle slips are no epoch, but one after a power failure is', () => {
    expect(readLog(around(epoch(v, 0, { G05: [1, 0, 0] }, { flag: 6 }))).epochs).toEqual(BOTH);
    expect(readLog(around(epoch(v, 9, A, { flag: 1 }))).epochs).toHaveLength(3);
  });

  test('an event that announces too many lines swallows no epoch', () => {
    expect(readLog(around(epochLine(v, null, 4, 5), comment)).epochs).toEqual(BOTH);
  });

  test('the types may change in mid-file', () => {
    const types = TYPES[v].replace(/C1(.*)S1/, 'S1$1C1');
    const reversed = { G05: B.G05.toReversed(), G12: B.G12.toReversed() };
    const change = [epochLine(v, null, 4, 1), types];
    expect(
      readLog(textOf(header(v), epoch(v, 0, A), change, epoch(v, 30, reversed))).epochs,
    ).toEqual(BOTH);
  });

  test('a clock offset on the epoch line is no satellite, and moves nothing', () => {
    const text = textOf(header(v), epoch(v, 0, A, { clockS: -0.123456789 }), epoch(v, 30, B));
    expect(readLog(text)).toMatchObject({ epochs: BOTH, warnings: '' });
  });

  test('an epoch with fewer satellites than it announces leaves the next whole', () => {
    const log = readLog(textOf(header(v), epoch(v, 0, A, { count: 4 }), epoch(v, 30, B)));
    expect(log.epochs).toEqual(BOTH);
    expect(log.warnings).toMatch(/fewer satellites than their epoch announces, at line 4/);
  });

  test('a missing record gives no satellite another’s pseudorange', () => {
    const log = readLog(textOf(header(v), epoch(v, 0, A).toSpliced(1, 1), epoch(v, 30, B)));
    expect(log.epochs).toEqual([[0, v === 2 ? {} : { G12: A.G12 }], BOTH[1]]);
    expect(log.warnings).toMatch(/fewer satellites/);
  });

  test.each([0, 1, 3])('a damaged date at epoch %i loses only that epoch', (damaged) => {
    const epochs = [0, 1, 2, 3].map((t) => textOf(epoch(v, t, A)));
    const log = readLog(
      textOf(header(v)) + epochs.with(damaged, epochs[damaged].replace('19', '11')).join(''),
    );
    expect(log.epochs.map(([second]) => second)).toEqual([0, 1, 2, 3].toSpliced(damaged, 1));
    expect(log.warnings).toMatch(`far from those around it, at line ${4 + 3 * damaged}`);
  });

  test('a file that is cut off anywhere gives no wrong value', () => {
    for (const [text, epochs] of [
      [around(), BOTH],
      [compact(v), COMPACT_EPOCHS],
    ] as const) {
      for (let length = text.indexOf('END OF HEADER') + 14; length < text.length; length++) {
        const log = readLog(text.slice(0, length));
        log.epochs.forEach(([second, records], k) => {
          expect(second).toBe(epochs[k][0]);
          for (const [id, values] of Object.entries<number[]>(records)) {
            values.forEach((value, i) => expect(value).toBeOneOf([NaN, epochs[k][1][id][i]]));
          }
        });
        if (text[length - 1] !== '\n') expect(log.warnings).toMatch(/cut off/);
      }
    }
  });

  test.each(['utf8', 'latin1'] as const)(
    'a header in %s may have accents and bad labels',
    (code) => {
      const lines = [
        labelled('Besançon Été', 'MARKER NAME'),
        labelled('Jérôme', 'OBSERVER / AGENCY'),
        labelled('42', 'NO SUCH LABEL'),
        TYPES[v].replace(/OBS/, '0B§'),
      ];
      const text = textOf(header(v, ...lines), epoch(v, 0, A), epoch(v, 30, B));
      const bytes = Buffer.from(text.replace('END OF HEADER', 'END OF HEADR'), code);
      expect(read(bytes)).toMatchObject({ marker: 'Besançon Été', epochs: 2, warnings: [] });
    },
  );

  test('other systems are counted, among more than twelve satellites', () => {
    const glonass = Array.from({ length: 13 }, (_, i) => [`R${10 + i}`, [19e6, 1, 30]]);
    const mixed = { ...Object.fromEntries(glonass), 'G 5': A.G05, E01: [23e6, 1, 30], G12: A.G12 };
    const text = textOf(header(v), epoch(v, 0, mixed), epoch(v, 30, B));
    expect(readLog(text).epochs).toEqual(BOTH);
    expect(read(text).warnings).toEqual([expect.stringMatching(/13 of GLONASS and 1 of Galileo/)]);
  });

  test('a blank or a zero is no value, and an epoch with none is kept', () => {
    const text = textOf(
      header(v),
      epoch(v, 0, { G05: [2e7, 0, null], G12: [0, 1, 40] }),
      epoch(v, 1, { G05: [null, null, null] }),
    );
    expect(readLog(text).epochs).toEqual([
      [0, { G05: [2e7, NaN, NaN] }],
      [1, {}],
    ]);
  });

  test('times in UTC gain the leap seconds', () => {
    const inUtc = labelled(
      '  2019     4     6    16     0    0.0000000     GLO',
      'TIME OF FIRST OBS',
    );
    expect(readLog(textOf(header(v, TYPES[v], inUtc), epoch(v, 0, A))).epochs).toEqual([[18, A]]);
  });

  test('Hatanaka’s differences are added up', () => {
    expect(readLog(compact(v))).toMatchObject({ epochs: COMPACT_EPOCHS, warnings: '' });
  });

  test.each(['\r\n', '\r'])('lines may end in %j', (end) => {
    expect(readLog(around().replaceAll('\n', end))).toMatchObject({ epochs: BOTH, warnings: '' });
    expect(readLog(compact(v).replaceAll('\n', end)).epochs).toEqual(COMPACT_EPOCHS);
  });
});

test('a RINEX 2 record goes over lines, and P1 stands in for a missing C1', () => {
  const types = labelled('     7    L1    L2    P2    C1    S1    P1    D1', '# / TYPES OF OBSERV');
  const records = { G05: [1, 2, 3, 2e7, 40, 9, -5], G12: [1, 2, 3, null, 45, 21e6, 7] };
  expect(readLog(textOf(header(2, types), epoch(2, 0, records))).epochs).toEqual([
    [0, { G05: [2e7, -5, 40], G12: [21e6, 7, 45] }],
  ]);
});

test.each([
  [2, labelled('     2    P1    C1', '# / TYPES OF OBSERV')],
  [3, labelled('G    2 C1W C1C', 'SYS / # / OBS TYPES')],
] as const)('RINEX %i gives the code of the signal that was read', (v, types) => {
  const text = textOf(header(v, types), epoch(v, 0, { G05: [2e7, 21e6], G12: [22e6, null] }));
  expect(readObservations(text, 'log').epochs[0].satellites).toMatchObject([
    { id: 'G05', code: '1C', pseudorangeM: 21e6 },
    { id: 'G12', code: '1W', pseudorangeM: 22e6 },
  ]);
});

test('signal strengths in a receiver’s own unit are not taken for C/N₀', () => {
  const log = readLog(textOf(header(2), epoch(2, 0, { G05: [2e7, -5, 7], G12: [21e6, 7, 9] })));
  expect(log.epochs).toEqual([[0, { G05: [2e7, -5, NaN], G12: [21e6, 7, NaN] }]]);
  expect(log.warnings).toMatch(/not in dB-Hz/);
});

test('a scale factor is divided out', () => {
  const scale = labelled('G   10   1 D1C', 'SYS / SCALE FACTOR');
  const text = textOf(header(3, TYPES[3], scale), epoch(3, 0, { G05: [2e7, -55, 40] }));
  expect(readLog(text).epochs).toEqual([[0, { G05: [2e7, -5.5, 40] }]]);
});

describe.each([2, 3, 4] as const)('RINEX %i navigation', (v) => {
  test('has every record, the first too', () => {
    const ids = readNavigation(rinex(v), 'nav').records.map(({ id }) => Number(id.slice(1)));
    expect(ids).toEqual(ORBITS.map(({ prn }) => prn));
  });

  test.each([WEEK, WEEK + 1])(
    'a toe after Saturday midnight is in the next week, if the file says %i',
    (week) => {
      const text = rinex(v)
        .replace(/16( +0+){2}(\.0)?(?= \d\.)/, v === 2 ? '23 59 44.0' : '23 59 44')
        .replace('5.76000000000D+05', '0.00000000000D+00')
        .replace('2.04700000000D+03', `${(week / 1000).toFixed(11)}D+03`);
      const [record] = readNavigation(text, 'nav').records;
      expect(record.ephemeris).toMatchObject({ week: WEEK + 1, referenceS: 0 });
      const { positionM } = transmitStateOf(record, (WEEK + 1) * 604_800 - 60, 0);
      expect(positionM).toEqual(keplerPositionEcefM(record.ephemeris, -60));
    },
  );

  test('loses only a record that is cut off', () => {
    const { records, warnings } = readNavigation(rinex(v).slice(0, -200), 'nav');
    expect(records).toHaveLength(ORBITS.length - 1);
    expect(warnings).toEqual([expect.stringMatching(/1 record with missing/)]);
  });

  test('gives the ionosphere’s terms', () => {
    const [alpha, beta] = [
      '  0.1118D-07 -0.7451D-08 -0.5960D-07  0.1192D-06',
      '  0.9011D+05 -0.6554D+05 -0.1311D+06  0.4588D+06',
    ];
    const lines = {
      2: [labelled(`  ${alpha}`, 'ION ALPHA'), labelled(`  ${beta}`, 'ION BETA')],
      3: [`GPSA ${alpha}`, `GPSB ${beta}`].map((each) => labelled(each, 'IONOSPHERIC CORR')),
      4: ['> ION G01 LNAV', `    2019 04 06 16 00 00${alpha}`, `    ${beta}`],
    }[v];
    const text = v === 4 ? rinex(v) + textOf(lines) : rinex(v).replace('\n', `\n${textOf(lines)}`);
    expect(readNavigation(text, 'nav').klobuchar).toEqual({
      alpha: [1.118e-8, -7.451e-9, -5.96e-8, 1.192e-7],
      beta: [90_110, -65_540, -131_100, 458_800],
    });
  });
});

const hasCompress = !spawnSync('compress', ['-V']).error;
const compress = (input: Uint8Array, bits = 16) =>
  spawnSync('compress', ['-cf', `-b${bits}`], { input, maxBuffer: 1e8 }).stdout;

test.skipIf(!hasCompress).each([10, 12, 16])(
  'what compress packs in %i bits is unpacked',
  (bits) => {
    const random = new RandomStream(bits, 'test');
    const noise = Buffer.from(Array.from({ length: 200_000 }, () => 128 + 30 * random.normal()));
    const content = Buffer.concat([
      Buffer.from(receiverLog()),
      noise,
      Buffer.alloc(300_000),
      noise,
    ]);
    expect(content.equals(uncompress(compress(content, bits), 1e7))).toBe(true);
    expect(uncompress(compress(content, bits), 1e5)).toBeUndefined();
  },
);

describe('the files of a solve', () => {
  const [log, nav] = [receiverLog(), rinex(3)].map((text) => Buffer.from(text));
  const inputOf = (...contents: (string | Uint8Array)[]) =>
    readSolveFiles({
      files: contents.map((content, i) => ({ fileName: `f${i}`, bytes: Buffer.from(content) })),
      ...{ filters: ['least-squares'], maskDeg: 10, hasAtmosphere: true },
    });
  const solve = async (...contents) => solveObserved(await inputOf(...contents), () => {});
  const half = (from: number) => receiverLog({ tagsS: [...Array(31).keys()].map((t) => t + from) });

  test.each([
    ['in the other order', [nav, log]],
    ['in gzip', [gzipSync(log), gzipSync(nav)]],
    ['in one zip', [zipSync({ a: gzipSync(nav), b: log, 'read me': Buffer.from('Hello') })]],
    ['in overlapping parts', [half(29), nav, half(0)]],
    ['joined end to end', [half(0) + half(29), nav]],
    ['in UTF-16', [Buffer.from(`\uFEFF${String(log)}`, 'utf16le'), `\uFEFF${String(nav)}`]],
  ])('read the same %s', async (_, contents) => {
    const { epochs, navigation } = await inputOf(log, nav);
    expect(await inputOf(...contents)).toMatchObject({ epochs, navigation });
  });

  test.each([
    ['no observations', [nav], /give a RINEX observation file/],
    ['no navigation', [log], /give a RINEX navigation file/],
    ['precise orbits', [log, '#cP2019  4  6'], /f1 has precise orbits/],
    ['a header alone', [textOf(header(3)), nav], /f0 has no epoch/],
    ['two receivers', [log, receiverLog({ clockM: () => 0 }), nav], /different receivers/],
    [
      'a gzip that is cut off',
      [gzipSync(log).subarray(0, 999), nav],
      /f0 is compressed, but damaged/,
    ],
    [
      'navigation of another day',
      [log, rinex(3).replaceAll('2019 04 06', '2019 03 30')],
      /from 2019-04-06 15:59:42 UTC to 2019-04-06 16:00:41 UTC.* from 2019-03-30 15:59:42 UTC to/,
    ],
    [
      'navigation with no GPS',
      [log, rinex(3).replace(/^G/gm, 'E')],
      /from 2019-04-06 15:59:42 UTC to .* no GPS ephemeris .* from 2019-04-06 15:59:42 UTC to/,
    ],
  ])('are refused with %s', (_, contents, message) =>
    expect(solve(...contents)).rejects.toThrow(message),
  );

  test('draw a warning without ionosphere terms', async () => {
    expect((await solve(log, nav)).analysis.warnings.join()).toMatch(/no ionosphere terms/);
  });
});
