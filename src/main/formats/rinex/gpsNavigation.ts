/**
 * The GPS navigation message (LNAV) in RINEX. An ephemeris record has eight lines of four fields.
 * Klobuchar's terms are in the header up to RINEX 3, and in a record of their own in RINEX 4.
 */
import { clamp } from '@shared/numbers';
import { NORMAL_FIT_INTERVAL_H } from '@shared/scenario/ephemerides';
import {
  ephemerisSchema,
  LONGEST_FIT_INTERVAL_H,
  type Ephemeris,
} from '@shared/scenario/orbitElements';
import { satelliteId } from '@shared/scenario/sky';
import { WEEK_S } from '@shared/time/gpsTime';
import type { BroadcastClock, BroadcastRecord, KlobucharTerms } from '../../gnss/observations';
import { readGpsS } from './rinexFile';

const RECORD_LINES = 8;
const FIELD_WIDTH = 19;
/** A number ends at its field's last column, so one that is cut off or misaligned does not match. */
const FORTRAN = /^ *[+-]?(?:\d+[.,]?\d*|[.,]\d+)(?:[de][+-]\d{2,3})?$/i;
/** This is the largest user range accuracy that the message can express. */
const WORST_ACCURACY_M = 8192;

/**
 * The fit interval flag says only "over four hours", and the IODC says how many (IS-GPS-200, Table
 * 20-XII).
 */
const EXTENDED_FIT_FLAG = 1;
const SHORTEST_EXTENDED_FIT_H = 6;
const EXTENDED_FITS: [firstIodc: number, lastIodc: number, hours: number][] = [
  [240, 247, 8],
  [248, 255, 14],
  [496, 496, 14],
  [497, 503, 26],
  [1021, 1023, 26],
];

type Field = (row: number, column: number) => number;

function readFortran(text: string): number {
  return FORTRAN.test(text) ? Number(text.replace(/d/i, 'e').replace(',', '.')) : NaN;
}

/**
 * RINEX 3 puts a constellation's letter before the satellite's number, which moves every field
 * along.
 */
function indentOf(firstLine: string): number {
  return /^[A-Z]/i.test(firstLine) ? 4 : 3;
}

/** Gives the text of toc, which the records of every constellation have in the same columns. */
export function dateTextOf(firstLine: string): string {
  const indent = indentOf(firstLine);
  return firstLine.slice(indent, indent + FIELD_WIDTH);
}

/** The result is undefined if a value is missing or impossible. */
export function readBroadcastRecord(lines: string[]): BroadcastRecord | undefined {
  if (lines.length !== RECORD_LINES) return undefined;
  const indent = indentOf(lines[0]);
  const field: Field = (row, column) => {
    const start = indent + FIELD_WIDTH * column;
    return readFortran(lines[row].slice(start, start + FIELD_WIDTH).padEnd(FIELD_WIDTH));
  };
  const number = Number(lines[0].slice(indent - 3, indent - 1));
  const clock = clockOf(field, readGpsS(dateTextOf(lines[0])));
  const ephemeris = clock && ephemerisOf(field, clock.referenceGpsS);
  if (!ephemeris || !Number.isInteger(number) || number < 1) return undefined;
  const accuracyM = clamp(field(6, 0) || 0, 0, WORST_ACCURACY_M);
  return { id: satelliteId('G', number), ephemeris, clock, accuracyM };
}

function clockOf(field: Field, referenceGpsS: number): BroadcastClock | undefined {
  const clock = {
    referenceGpsS,
    biasS: field(0, 1),
    driftSps: field(0, 2),
    driftRateSps2: field(0, 3),
    groupDelayS: field(6, 2) || 0,
  };
  // These limits are well beyond what the message can hold (IS-GPS-200, Table 20-I).
  const isValid =
    Math.abs(clock.biasS) < 0.1 &&
    Math.abs(clock.driftSps) < 1e-6 &&
    Math.abs(clock.driftRateSps2) < 1e-9 &&
    Math.abs(clock.groupDelayS) < 1e-6;
  return isValid ? clock : undefined;
}

function ephemerisOf(field: Field, clockGpsS: number): Ephemeris | undefined {
  const referenceS = field(3, 0);
  const health = field(6, 1);
  const fitIntervalH = fitIntervalOf(field(7, 1), field(6, 3));
  const { data: ephemeris } = ephemerisSchema.safeParse({
    // Writers disagree about the week field, but toc is always within hours of toe.
    week: Math.round((clockGpsS - referenceS) / WEEK_S),
    referenceS,
    isHealthy: Number.isNaN(health) ? undefined : health === 0,
    crsM: field(1, 1),
    meanMotionChangeRadps: field(1, 2),
    meanAnomalyRad: field(1, 3),
    cucRad: field(2, 0),
    eccentricity: field(2, 1),
    cusRad: field(2, 2),
    rootSemiMajorAxis: field(2, 3),
    cicRad: field(3, 1),
    nodeRad: field(3, 2),
    cisRad: field(3, 3),
    inclinationRad: field(4, 0),
    crcM: field(4, 1),
    perigeeRad: field(4, 2),
    nodeRateRadps: field(4, 3),
    inclinationRateRadps: field(5, 0),
    fitIntervalH,
    transmissionS: transmissionOf(field(7, 0), referenceS, fitIntervalH),
  } satisfies Record<keyof Ephemeris, unknown>);
  return ephemeris;
}

/** RINEX asks for hours, and 0 if they are not known, but many writers copy the message's flag. */
function fitIntervalOf(written: number, iodc: number): number {
  if (written === EXTENDED_FIT_FLAG) {
    const row = EXTENDED_FITS.find(([first, last]) => iodc >= first && iodc <= last);
    return row?.[2] ?? SHORTEST_EXTENDED_FIT_H;
  }
  const isInHours = written >= NORMAL_FIT_INTERVAL_H && written <= LONGEST_FIT_INTERVAL_H;
  return isInHours ? written : NORMAL_FIT_INTERVAL_H;
}

/**
 * Gives the time of transmission in seconds of toe's week. Some writers count it from the start of its
 * own week instead. Those that do not know it put 0, 0.9999e9, or a stale value, which is recognised by
 * being far outside the fit interval.
 */
function transmissionOf(writtenS: number, toeS: number, fitIntervalH: number): number | undefined {
  if (writtenS === 0 || Math.abs(writtenS) > 2 * WEEK_S) return undefined;
  const transmissionS = writtenS + WEEK_S * Math.round((toeS - writtenS) / WEEK_S);
  return Math.abs(toeS - transmissionS) <= 3600 * fitIntervalH ? transmissionS : undefined;
}

/**
 * Terms may touch one another, so a digit that a point follows belongs to the next term, not to the
 * exponent.
 */
const TERM = /[+-]?\d?[.,]\d+[de][+-]\d\d(?:\d(?![.,]))?/gi;
/** These limits are beyond what the message's eight bits can hold (IS-GPS-200, Table 20-X). */
const MAX_ALPHA = 1e-5;
const MAX_BETA = 1e7;

export function klobucharInHeader(header: string[]): KlobucharTerms | undefined {
  const alphaLine = header.find((line) => /^GPSA|ION ALPHA/i.test(line));
  const betaLine = header.find((line) => /^GPSB|ION BETA/i.test(line));
  return alphaLine && betaLine ? klobucharIn([alphaLine, betaLine]) : undefined;
}

/** Reads the first eight numbers of the lines. Writers put all zeros when they have no terms. */
export function klobucharIn(lines: string[]): KlobucharTerms | undefined {
  const terms = lines.flatMap((line) => line.slice(0, 80).match(TERM) ?? []).map(readFortran);
  const [alpha, beta] = [terms.slice(0, 4), terms.slice(4, 8)];
  const isValid =
    beta.length === 4 &&
    [...alpha, ...beta].some(Boolean) &&
    alpha.every((each) => Math.abs(each) < MAX_ALPHA) &&
    beta.every((each) => Math.abs(each) < MAX_BETA);
  return isValid ? { alpha, beta } : undefined;
}
