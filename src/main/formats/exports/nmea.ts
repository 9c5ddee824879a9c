/** NMEA 0183: GGA, RMC, GSA and GSV at each epoch. Readers start a new fix at its GGA. */
import { inViewAt } from '@shared/insight/skyView';
import type { Run } from '@shared/run/run';
import { toDegrees } from '@shared/units';
import { nmeaChecksum } from '../nmeaChecksum';
import { fixesOf, receiverNoticeOf, seaLevelOf, type Fix, type TrackExport } from './fixes';
import { fixReportsOf, type FixReport } from './fixReport';

const KNOTS_PER_MPS = 3600 / 1852;
const GSA_SLOTS = 12;
const GSV_SLOTS = 4;
const GSA_FIX_TYPES = { none: '1', '2d': '2', '3d': '3' };
/** With five decimals of a minute (2 cm), a GGA keeps within the standard's 82 characters. */
const STEPS_PER_MINUTE = 1e5;

export function writeNmea(subject: TrackExport): string {
  const fixes = fixesOf(subject.run, subject.solution.states);
  const statuses = fixReportsOf(subject.run, subject.solution);
  // Programs refuse fixes that are flagged as simulated, so a text sentence says it instead.
  const notice = ['GPTXT', '01', '01', '02', `Pelorus: ${receiverNoticeOf(subject.run)}`];
  const epochs = fixes.map((fix, i) =>
    sentencesAt(subject, fix, statuses[fix.epoch], i === 0)
      .map(framed)
      .join(''),
  );
  return framed(notice) + epochs.join('');
}

function sentencesAt(
  { run, solution }: TrackExport,
  fix: Fix,
  status: FixReport,
  isFirst: boolean,
): string[][] {
  const { epoch, utc } = fix;
  const time = utc.slice(11, 23).replaceAll(':', '');
  const [year, month, day] = utc.slice(0, 10).split('-');
  const date = day + month + year.slice(2);
  const place = [...angle(fix.latDeg, 2, 'NS'), ...angle(fix.lonDeg, 3, 'EW')];
  const { altitudeM, geoidM } = seaLevelOf(fix);
  const northMps = solution.states.velocityNorthMps[epoch];
  const eastMps = solution.states.velocityEastMps[epoch];
  const speed = (Math.hypot(northMps, eastMps) * KNOTS_PER_MPS).toFixed(2);
  const motion = Number.isNaN(northMps) ? ['', ''] : [speed, course(northMps, eastMps)];

  const { type, satellites, pdop, hdop, vdop } = status;
  const hasFix = type !== 'none';
  // RMC's year has no century, and readers pass over an RMC whose status is V.
  const needsDate = isFirst || !hasFix;
  const numbers = satellites.filter(isGps).map((id) => id.slice(1));
  const slots = Array.from({ length: GSA_SLOTS }, (_, slot) => numbers.at(slot) ?? '');

  // Without a fix the filter coasts, which NMEA calls estimated: quality 6, and status V with mode E.
  return [
    [
      'GPGGA',
      time,
      ...place,
      hasFix ? '1' : '6',
      padded(satellites.length, 2),
      dop(hdop),
      altitudeM.toFixed(2),
      'M',
      geoidM.toFixed(1),
      'M',
      '',
      '',
    ],
    ['GPRMC', time, hasFix ? 'A' : 'V', ...place, ...motion, date, '', '', hasFix ? 'A' : 'E'],
    ['GPGSA', 'A', GSA_FIX_TYPES[type], ...slots, dop(pdop), dop(hdop), dop(vdop)],
    ...satellitesInView(run, epoch),
    ...(needsDate ? [['GPZDA', time, day, month, year, '00', '00']] : []),
  ];
}

/** The GSV sentences. They list what is over the mask, even during an outage. */
function satellitesInView(run: Run, epoch: number): string[][] {
  const satellites = inViewAt(run, epoch)
    .map((angles) => ({ ...angles, id: run.sky.satellites[angles.satellite].id }))
    .filter(({ id }) => isGps(id))
    .map(({ id, azimuthRad, elevationRad }) => [
      id.slice(1),
      padded(Math.round(toDegrees(elevationRad)), 2),
      padded(Math.round(toDegrees(azimuthRad)) % 360, 3),
      '',
    ]);
  const pages = Math.max(1, Math.ceil(satellites.length / GSV_SLOTS));
  return Array.from({ length: pages }, (_, page) => [
    'GPGSV',
    String(pages),
    String(page + 1),
    padded(satellites.length, 2),
    ...satellites.slice(GSV_SLOTS * page, GSV_SLOTS * (page + 1)).flat(),
  ]);
}

/** The talker is GP, whose satellite numbers are those of GPS alone. */
function isGps(id: string): boolean {
  return id.startsWith('G');
}

function padded(value: number, digits: number): string {
  return String(value).padStart(digits, '0');
}

/** Rounds first, so that 359.999° is written as 0.00. */
function course(northMps: number, eastMps: number): string {
  const hundredthsDeg = Math.round(100 * toDegrees(Math.atan2(eastMps, northMps)) + 36_000);
  return ((hundredthsDeg % 36_000) / 100).toFixed(2);
}

function dop(value: number): string {
  return Number.isNaN(value) ? '' : value.toFixed(value < 1000 ? 2 : 0);
}

/** Rounds first, so that 59.999999′ carries into the degrees. */
function angle(valueDeg: number, degreeDigits: number, hemispheres: string): string[] {
  const stepsPerDegree = 60 * STEPS_PER_MINUTE;
  const steps = Math.round(Math.abs(valueDeg) * stepsPerDegree);
  const minutes = ((steps % stepsPerDegree) / STEPS_PER_MINUTE).toFixed(5).padStart(8, '0');
  return [
    padded(Math.floor(steps / stepsPerDegree), degreeDigits) + minutes,
    hemispheres[valueDeg < 0 ? 1 : 0],
  ];
}

function framed(fields: string[]): string {
  const body = fields.join(',');
  return `$${body}*${nmeaChecksum(body)}\r\n`;
}
