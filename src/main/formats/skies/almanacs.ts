/** Reads GPS almanacs in the YUMA and SEM formats (ICD-GPS-240). */
import { almanacEntrySchema, type AlmanacEntry } from '@shared/scenario/orbitElements';
import { satelliteId } from '@shared/scenario/sky';
import { linesOf, type Skips } from '../text/lines';
import { readNumber } from '../text/numbers';
import { checkRecordCount } from './recordLimit';

export interface AlmanacRecord {
  id: string;
  isHealthy: boolean;
  entry: AlmanacEntry;
}

type AlmanacFields = Partial<Record<keyof AlmanacEntry | 'prn' | 'health', number>>;

const FIRST_QZSS_PRN = 193;

/** Gives one record, or none and a warning if a value is missing or impossible. */
function recordOf(
  { prn = NaN, health = NaN, ...fields }: AlmanacFields,
  line: number,
  skips: Skips,
): AlmanacRecord[] {
  const { data: entry } = almanacEntrySchema.safeParse(fields);
  const isQzss = prn >= FIRST_QZSS_PRN;
  const number = isQzss ? prn - FIRST_QZSS_PRN + 1 : prn;
  if (
    !entry ||
    !Number.isInteger(health) ||
    !Number.isInteger(number) ||
    number < 1 ||
    number > 63
  ) {
    skips.add('missing or impossible values', line);
    return [];
  }
  return [{ id: satelliteId(isQzss ? 'J' : 'G', number), isHealthy: health === 0, entry }];
}

const YUMA_LABELS: [RegExp, keyof AlmanacFields][] = [
  [/^id/, 'prn'],
  [/^health/, 'health'],
  [/^ecc/, 'eccentricity'],
  [/^time/, 'referenceS'],
  [/^orbital/, 'inclinationRad'],
  [/^rate/, 'nodeRateRadps'],
  [/^sqrt/, 'rootSemiMajorAxis'],
  [/^right/, 'nodeRad'],
  [/^arg/, 'perigeeRad'],
  [/^mean/, 'meanAnomalyRad'],
  [/^week/, 'week'],
];

export function isYuma(head: string): boolean {
  return /^[ \t]*Time of Applicability/im.test(head);
}

export function readYuma(text: string, fileName: string, skips: Skips): AlmanacRecord[] {
  const blocks: { line: number; fields: AlmanacFields }[] = [];
  for (const [content, line] of linesOf(text)) {
    const [label, value = ''] = content.trim().toLowerCase().split(':');
    const name = YUMA_LABELS.find(([pattern]) => pattern.test(label))?.[1];
    if (name === 'prn') checkRecordCount(blocks.push({ line, fields: {} }), fileName);
    const block = blocks.at(-1);
    if (name && block) block.fields[name] ??= readNumber(value.trim());
  }
  // The week comes last in a record, and would still be a number if the file were cut off in it.
  if (blocks.length > 1 && /\d$/.test(text.slice(-1))) {
    const [before, last] = blocks.slice(-2);
    if (last.fields.week !== before.fields.week) last.fields.week = NaN;
  }
  return blocks.flatMap(({ line, fields }) => recordOf(fields, line, skips));
}

const SEM_HEAD =
  /^\s*\d\d?(?:[ \t][^\r\n]*)?[\r\n]\s*\d{1,4}[ \t]+\d{1,6}[ \t]*[\r\n]\s*(?:\d{1,3}\s+){3}\S+e[+-]\d/i;
const SEM_FIELDS = 14;
/** SEM gives angles in semicircles, and the inclination as an offset from this. */
const SEM_INCLINATION = 0.3;

export function isSem(head: string): boolean {
  return SEM_HEAD.test(head.slice(0, 1000));
}

export function readSem(text: string, fileName: string, skips: Skips): AlmanacRecord[] {
  const rows: [content: string, line: number][] = [];
  for (const row of linesOf(text)) {
    if (row[0].trim() !== '') checkRecordCount(rows.push(row), fileName);
  }
  const numbersOf = (content: string): number[] =>
    content
      .trim()
      .split(/\s+/)
      .map((word) => readNumber(word));
  const [week, referenceS] = numbersOf(rows[1][0]);
  const values = rows
    .slice(2)
    .flatMap(([content, line]) => numbersOf(content).map((value) => ({ value, line })));

  const records: AlmanacRecord[] = [];
  for (let start = 0; start < values.length; start += SEM_FIELDS) {
    const [
      prn,
      ,
      ,
      eccentricity,
      inclination,
      nodeRate,
      rootSemiMajorAxis,
      node,
      perigee,
      meanAnomaly,
      ,
      ,
      health,
    ] = values.slice(start, start + SEM_FIELDS).map(({ value }) => value);
    const fields = {
      prn,
      health,
      week,
      referenceS,
      eccentricity,
      rootSemiMajorAxis,
      inclinationRad: Math.PI * (SEM_INCLINATION + inclination),
      nodeRateRadps: Math.PI * nodeRate,
      nodeRad: Math.PI * node,
      perigeeRad: Math.PI * perigee,
      meanAnomalyRad: Math.PI * meanAnomaly,
    };
    records.push(...recordOf(fields, values[start].line, skips));
  }
  const [announced] = numbersOf(rows[0][0]);
  for (let missing = Math.ceil(values.length / SEM_FIELDS); missing < announced; missing++) {
    skips.add('nothing in it, as the file ends too soon');
  }
  return records;
}
