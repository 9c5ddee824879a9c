/** One GPS LNAV record of a navigation file: eight lines of four fields. */
import { clamp } from '@shared/numbers';
import type { BroadcastClock, BroadcastRecord } from '@shared/observations';
import { ephemerisSchema, type Ephemeris } from '@shared/scenario/orbitElements';
import { satelliteId } from '@shared/scenario/sky';
import { WEEK_S } from '@shared/time/gpsTime';
import { readGpsS } from './calendar';

const RECORD_LINES = 8;
const FIELD_WIDTH = 19;
/** It ends at its field's last column, so one that is cut off or out of line does not match. */
const FORTRAN = /^ *[+-]?(?:\d+\.?\d*|\.\d+)(?:[de][+-]\d{2,3})?$/i;
/** The last step of the user range accuracy. */
const WORST_ACCURACY_M = 8192;

type Field = (row: number, column: number) => number;

export function readFortran(text: string): number {
  return FORTRAN.test(text) ? Number(text.replace(/d/i, 'e')) : NaN;
}

/** RINEX 3 puts a system's letter before the satellite's number, which moves every field along. */
function indentOf(firstLine: string): number {
  return /^[A-Z]/i.test(firstLine) ? 4 : 3;
}

/** The time of the clock, which the records of every system have in the same place. */
export function dateTextOf(firstLine: string): string {
  const indent = indentOf(firstLine);
  return firstLine.slice(indent, indent + FIELD_WIDTH);
}

/** Undefined if a value is missing or impossible. */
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
  // Well beyond what the message can hold (IS-GPS-200, Table 20-I).
  const isSound =
    Math.abs(clock.biasS) < 0.1 &&
    Math.abs(clock.driftSps) < 1e-6 &&
    Math.abs(clock.driftRateSps2) < 1e-9 &&
    Math.abs(clock.groupDelayS) < 1e-6;
  return isSound ? clock : undefined;
}

function ephemerisOf(field: Field, clockGpsS: number): Ephemeris | undefined {
  const referenceS = field(3, 0);
  const health = field(6, 1);
  const { data: ephemeris } = ephemerisSchema.safeParse({
    // Writers disagree about the week field, but the clock's date is always within hours of toe.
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
  } satisfies Record<keyof Ephemeris, unknown>);
  return ephemeris;
}
