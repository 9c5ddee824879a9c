/** A simulated run as RINEX 3.04 files, so that other programs can solve it. */
import { zipSync } from 'fflate';
import { InputError } from '@shared/errors';
import { WGS_84 } from '@shared/geodesy/earth';
import { LevelFrame } from '@shared/geodesy/levelFrame';
import type { Vector3 } from '@shared/geodesy/vector';
import { roverOf } from '@shared/run/run';
import type { OpenRun } from '@shared/run/summary';
import { gpsSecondsOfCalendar } from '@shared/time/gpsTime';
import type { BroadcastRecord, Navigation } from '../../gnss/observations';
import { EPHEMERIS_REACH_S } from '../../gnss/realOrbits';
import { receiverLogOf, type LoggedEpoch, type ReceiverLog } from '../../sim/logging/receiverLog';

const LABEL_COLUMN = 60;
const TICKS_PER_SECOND = 1e7;
/** An ephemeris's issue of data has eight bits. */
const ISSUES = 256;
const FIT_INTERVAL_H = 4;

/** A simulated run as an observation file and a navigation file. Neither holds users' text. */
export function writeRinex({ summary, run }: OpenRun): Bundle {
  const { scenario } = run.provenance;
  const rover = roverOf(run);
  if (!scenario || !rover) {
    throw new InputError(
      `format rinex is for simulated runs; run ${summary.id} was made from files, so use those`,
    );
  }
  const log = receiverLogOf(scenario, run);
  const { latRad, lonRad, heightM } = rover.initialEstimate.position;
  const site = {
    marker: `RUN-${summary.id}`,
    approximateEcefM: new LevelFrame(WGS_84).place(latRad, lonRad, heightM).positionEcefM,
    intervalS: scenario.receiver.slotS,
  };
  const comments = [
    `Simulated by Pelorus with seed ${scenario.seed}. Not real measurements.`,
    ...(scenario.startUtc === undefined ? ['The date is nominal.'] : []),
    ...log.notes,
  ];
  const file = (fileType: string, lines: string[]): Uint8Array<ArrayBuffer> => {
    const allLines = [...openingLines(fileType, summary.createdAt, comments), ...lines];
    return Buffer.concat(allLines.map((line) => Buffer.from(`${line}\n`)));
  };
  return {
    parts: [
      { extension: 'obs', text: file('OBSERVATION DATA', observationLines(log, site)) },
      { extension: 'nav', text: file('N: GNSS NAV DATA', navigationLines(log.navigation)) },
    ],
    warnings: log.notes,
  };
}

function headerLine(content: string, label: string): string {
  return content.padEnd(LABEL_COLUMN) + label;
}

/** The lines that both files start with. `createdAt` is in ISO 8601. */
function openingLines(fileType: string, createdAt: string, comments: string[]): string[] {
  const date = createdAt.slice(0, 19).replace(/[-:]/g, '').replace('T', ' ');
  const wrapped = comments.flatMap((comment) => comment.match(/\S.{0,58}(?= |$)/g) ?? []);
  return [
    headerLine(`${'     3.04'.padEnd(20)}${fileType.padEnd(20)}G: GPS`, 'RINEX VERSION / TYPE'),
    headerLine(`${'Pelorus'.padEnd(40)}${date} UTC`, 'PGM / RUN BY / DATE'),
    ...wrapped.map((line) => headerLine(line, 'COMMENT')),
  ];
}

/** Writes a number in Fortran's format Fw.d, by which the standard describes its fields. */
function decimal(value: number, width: number, decimals: number): string {
  return value.toFixed(decimals).padStart(width);
}

/** Writes a number in Fortran's format Ew.d, with two digits of exponent. */
function scientific(value: number, width: number, decimals: number): string {
  const digits = value.toExponential(decimals).toUpperCase();
  return digits.replace(/(?<=E[+-])\d$/, '0$&').padStart(width);
}

interface CalendarTime {
  /** Year, month, day, hour and minute, of two digits or more. */
  parts: string[];
  secondsS: number;
}

/**
 * The date and time on GPS's calendar. The two arguments are kept apart, as their sum would not
 * hold a tenth of a microsecond.
 */
function calendarTimeOf(startGpsS: number, laterS = 0): CalendarTime {
  const startMinutes = Math.floor(startGpsS / 60);
  const ticks = Math.round((startGpsS - 60 * startMinutes + laterS) * TICKS_PER_SECOND);
  const minutes = Math.floor(ticks / (60 * TICKS_PER_SECOND));
  const calendarS = 60 * (startMinutes + minutes) - gpsSecondsOfCalendar(0);
  return {
    parts: new Date(1000 * calendarS).toISOString().slice(0, 16).split(/[-T:]/),
    secondsS: (ticks - 60 * TICKS_PER_SECOND * minutes) / TICKS_PER_SECOND,
  };
}

/** The navigation file follows Tables A5 and A6 of the standard. */
function navigationLines({ records, klobuchar }: Navigation): string[] {
  const ionosphereLine = (name: string, terms: number[]): string =>
    headerLine(
      `${name} ${terms.map((term) => scientific(term, 12, 4)).join('')}`,
      'IONOSPHERIC CORR',
    );
  return [
    ...(klobuchar
      ? [ionosphereLine('GPSA', klobuchar.alpha), ionosphereLine('GPSB', klobuchar.beta)]
      : []),
    headerLine('', 'END OF HEADER'),
    ...records.flatMap(recordLines),
  ];
}

/** Readers take two records of a satellite with the same issue number for one. */
function recordLines(
  { id, ephemeris, clock, accuracyM }: BroadcastRecord,
  index: number,
): string[] {
  const issue = index % ISSUES;
  const { parts, secondsS } = calendarTimeOf(clock.referenceGpsS);
  const numbers = (values: number[]): string =>
    values.map((value) => scientific(value, 19, 12)).join('');
  const rows = [
    [issue, ephemeris.crsM, ephemeris.meanMotionChangeRadps, ephemeris.meanAnomalyRad],
    [ephemeris.cucRad, ephemeris.eccentricity, ephemeris.cusRad, ephemeris.rootSemiMajorAxis],
    [ephemeris.referenceS, ephemeris.cicRad, ephemeris.nodeRad, ephemeris.cisRad],
    [ephemeris.inclinationRad, ephemeris.crcM, ephemeris.perigeeRad, ephemeris.nodeRateRadps],
    [ephemeris.inclinationRateRadps, 0, ephemeris.week, 0],
    [accuracyM, ephemeris.isHealthy ? 0 : 1, clock.groupDelayS, issue],
    // The time of sending counts from the start of toe's week, so it may be negative.
    [ephemeris.referenceS - EPHEMERIS_REACH_S, FIT_INTERVAL_H],
  ];
  const time = [...parts, String(secondsS).padStart(2, '0')].join(' ');
  return [
    `${id} ${time}${numbers([clock.biasS, clock.driftSps, clock.driftRateSps2])}`,
    ...rows.map((row) => `    ${numbers(row)}`),
  ];
}

interface Site {
  marker: string;
  /** The receiver's first estimate of its position. */
  approximateEcefM: Vector3;
  intervalS: number;
}

/** The observation file follows Tables A2 and A3, with the C/A code and the Doppler of L1. */
function observationLines({ startGpsS, epochs }: ReceiverLog, site: Site): string[] {
  const { x, y, z } = site.approximateEcefM;
  const lengths = (valuesM: number[]): string =>
    valuesM.map((valueM) => decimal(valueM, 14, 4)).join('');
  const timeOf = ({ clockS }: LoggedEpoch): string => {
    const { parts, secondsS } = calendarTimeOf(startGpsS, clockS);
    return `${parts.map((part) => part.padStart(6)).join('')}${decimal(secondsS, 13, 7)}     GPS`;
  };
  const secondField = (text: string): string => ' '.repeat(20) + text;
  return [
    headerLine(site.marker, 'MARKER NAME'),
    headerLine('AIRBORNE', 'MARKER TYPE'),
    headerLine('', 'OBSERVER / AGENCY'),
    headerLine(secondField('SIMULATED'), 'REC # / TYPE / VERS'),
    headerLine(secondField('SIMULATED'), 'ANT # / TYPE'),
    headerLine(lengths([x, y, z]), 'APPROX POSITION XYZ'),
    headerLine(lengths([0, 0, 0]), 'ANTENNA: DELTA H/E/N'),
    headerLine('G    2 C1C D1C', 'SYS / # / OBS TYPES'),
    headerLine(decimal(site.intervalS, 10, 3), 'INTERVAL'),
    headerLine(timeOf(epochs[0]), 'TIME OF FIRST OBS'),
    headerLine(timeOf(epochs[epochs.length - 1]), 'TIME OF LAST OBS'),
    headerLine('G', 'SYS / PHASE SHIFT'),
    headerLine('', 'END OF HEADER'),
    ...epochs.map((epoch) => epochRecord(startGpsS, epoch)),
  ];
}

function epochRecord(startGpsS: number, { clockS, satellites }: LoggedEpoch): string {
  const { parts, secondsS } = calendarTimeOf(startGpsS, clockS);
  return [
    `> ${parts.join(' ')}${decimal(secondsS, 11, 7)}  0${decimal(satellites.length, 3, 0)}`,
    ...satellites.map(
      ({ id, pseudorangeM, dopplerHz }) =>
        `${id}${decimal(pseudorangeM, 14, 3)}  ${decimal(dopplerHz, 14, 3)}`,
    ),
  ].join('\n');
}

/** Files that belong together, and differ in name only by their extensions. */
export interface Bundle {
  /** Each text is in UTF-8, as it may be longer than a string can be. */
  parts: { extension: string; text: Uint8Array<ArrayBuffer> }[];
  warnings: string[];
}

/** A zip holds a local time. With a fixed one, a run always gives the same bytes. */
const ZIP_DATE = new Date(2000, 0, 1);

export function zipOf({ parts }: Bundle, stem: string): Uint8Array<ArrayBuffer> {
  const entries = parts.map(({ extension, text }): [string, Uint8Array] => [
    `${stem}.${extension}`,
    text,
  ]);
  return zipSync(Object.fromEntries(entries), { level: 1, mtime: ZIP_DATE });
}
