/** SEM almanacs (ICD-GPS-240). */
import { linesOf, type Skips } from '../text/lines';
import { readNumber } from '../text/numbers';
import { recordOf, type AlmanacRecord } from './almanacs';
import { checkRecordCount } from './recordLimit';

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
