/** YUMA almanacs (ICD-GPS-240). */
import { linesOf, type Skips } from '../text/lines';
import { readNumber } from '../text/numbers';
import { recordOf, type AlmanacFields, type AlmanacRecord } from './almanacs';
import { checkRecordCount } from './recordLimit';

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
  // The week comes last. Cut short, it would still be a number.
  if (blocks.length > 1 && /\d$/.test(text.slice(-1))) {
    const [before, last] = blocks.slice(-2);
    if (last.fields.week !== before.fields.week) last.fields.week = NaN;
  }
  return blocks.flatMap(({ line, fields }) => recordOf(fields, line, skips));
}
