/** Small observation files, written independently of the product's export. All start on 2019-04-06 at 16:00. */
import { readObservations } from '../../src/main/formats/rinex/observations';
import { TOA_S, WEEK } from './skyFiles';

export const labelled = (content: string, label: string) => content.padEnd(60) + label;

const cells = (values: (number | null)[]) =>
  values.map((value) => `${(value?.toFixed(3) ?? '').padStart(14)}  `).join('');

export const TYPES = {
  2: labelled('     3    C1    D1    S1', '# / TYPES OF OBSERV'),
  3: labelled('G    3 C1C D1C S1C', 'SYS / # / OBS TYPES'),
};

export function header(version: 2 | 3, ...lines: string[]): string[] {
  return [
    labelled(`     ${version}.00           OBSERVATION DATA    M`, 'RINEX VERSION / TYPE'),
    ...(lines.length > 0 ? lines : [TYPES[version]]),
    labelled('', 'END OF HEADER'),
  ];
}

/** The date is blank if `second` is null. */
export function epochLine(version: 2 | 3, second: number | null, flag: number, count: number) {
  const minute = version === 2 ? ' 19  4  6 16  0' : '> 2019 04 06 16 00';
  const blank = version === 2 ? ' '.repeat(26) : '>'.padEnd(29);
  const date = second === null ? blank : minute + second.toFixed(7).padStart(11);
  return `${date}  ${flag}${String(count).padStart(3)}`;
}

export type Records = Record<string, (number | null)[]>;

export function epoch(
  version: 2 | 3,
  second: number,
  records: Records,
  { flag = 0, count = Object.keys(records).length, clockS = undefined } = {},
): string[] {
  const first = epochLine(version, second, flag, count);
  const entries = Object.entries(records);
  if (version === 3) {
    const offset = clockS?.toFixed(12).padStart(21) ?? '';
    return [first + offset, ...entries.map(([id, values]) => id + cells(values))];
  }
  const [names, ...more] = Object.keys(records)
    .join('')
    .match(/.{1,36}/g);
  return [
    clockS ? first + names.padEnd(36) + clockS.toFixed(9).padStart(12) : first + names,
    ...more.map((each) => ' '.repeat(32) + each),
    ...entries.flatMap(([, values]) => cells(values).match(/.{1,80}/g)),
  ];
}

export const textOf = (...parts: (string | string[])[]) => `${parts.flat().join('\n')}\n`;

/** Gives each epoch as its second, and each of its records as pseudorange, Doppler and C/N₀. */
export function readLog(text: string) {
  const file = readObservations(text, 'log');
  const epochs = file.epochs.map(({ gpsS, satellites }) => [
    gpsS - WEEK * 604_800 - TOA_S,
    Object.fromEntries(
      satellites.map(({ id, pseudorangeM, dopplerHz, cn0DbHz }) => [
        id,
        [pseudorangeM, dopplerHz, cn0DbHz],
      ]),
    ),
  ]);
  return { ...file, epochs, warnings: file.warnings.join(' ') };
}

/** These are the values that `compact` encodes. G05's pseudorange goes up by 1, 3 and 6 m, and G12 drops out for one epoch. */
export const COMPACT_EPOCHS = [
  [0, { G05: [20_000_000, -5, 40], G12: [21_000_000, 7.5, 45] }],
  [1, { G05: [20_000_001, -5, 40], G12: [21_000_002, NaN, 45] }],
  [2, { G05: [20_000_004, -5, 41] }],
  [3, { G05: [20_000_010, -5, 41], G12: [21_000_009, 8, 44] }],
];

export function compact(version: 2 | 3): string {
  const first = epochLine(version, 0, 0, 2);
  const change = (second: string, count = '', names = '') =>
    version === 2
      ? second.padStart(18).padEnd(31) + count.padEnd(1) + names
      : second.padStart(21).padEnd(34) + count.padEnd(7) + names;
  return textOf(
    labelled(
      `${version === 2 ? 1 : 3}.0                 COMPACT RINEX FORMAT`,
      'CRINEX VERS   / TYPE',
    ),
    labelled('test', 'CRINEX PROG / DATE'),
    header(version),
    [version === 2 ? `&${first.slice(1)}G05G12` : `${first}      G05G12`, ''],
    ['3&20000000000 3&-5000 3&40000', '3&21000000000 3&7500 3&45000'],
    [change('1'), '', '1000 0 0', '2000  0'],
    [change('2', '1', '   &&&'), '', '2000 0 1000'],
    [change('3', '2', '   G12'), '', '1000 0 -2000', '3&21000009000 3&8000 3&44000'],
  );
}
