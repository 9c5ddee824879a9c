/** GPS's ionosphere terms: in the header up to RINEX 3, and in a record of their own in RINEX 4. */
import type { KlobucharTerms } from '../../gnss/observations';
import { readFortran } from './broadcastRecord';

/** Terms may touch, so a third digit of an exponent is not one that has a point after it. */
const TERM = /[+-]?\d?[.,]\d+[de][+-]\d\d(?:\d(?![.,]))?/gi;
/** Beyond what eight bits can hold (IS-GPS-200, Table 20-X). */
const LARGEST_ALPHA = 1e-5;
const LARGEST_BETA = 1e7;

export function klobucharInHeader(header: string[]): KlobucharTerms | undefined {
  const alphaLine = header.find((line) => /^GPSA|ION ALPHA/i.test(line));
  const betaLine = header.find((line) => /^GPSB|ION BETA/i.test(line));
  return alphaLine && betaLine ? klobucharIn([alphaLine, betaLine]) : undefined;
}

/** Of the first eight numbers. All zeros stand for none. */
export function klobucharIn(lines: string[]): KlobucharTerms | undefined {
  const terms = lines.flatMap((line) => line.slice(0, 80).match(TERM) ?? []).map(readFortran);
  const [alpha, beta] = [terms.slice(0, 4), terms.slice(4, 8)];
  const isSound =
    beta.length === 4 &&
    [...alpha, ...beta].some(Boolean) &&
    alpha.every((each) => Math.abs(each) < LARGEST_ALPHA) &&
    beta.every((each) => Math.abs(each) < LARGEST_BETA);
  return isSound ? { alpha, beta } : undefined;
}
