/** NMEA 0183: GGA, RMC, GSA and GSV at each epoch. Readers start a new fix at its GGA. */
import { inViewAt } from '@shared/insight/skyView';
import { toDegrees } from '@shared/units';
import { nmeaChecksum } from '../nmeaChecksum';
import { dopsAt, fixesOf, receiverNoticeOf, seaLevelOf, type Fix, type TrackExport } from './fixes';

const KNOTS_PER_MPS = 3600 / 1852;
const GSA_SLOTS = 12;
const GSV_SLOTS = 4;
/** With five decimals of a minute (2 cm), a GGA keeps within the standard's 82 characters. */
const STEPS_PER_MINUTE = 1e5;

export function writeNmea(subject: TrackExport): string {
  const fixes = fixesOf(subject.run, subject.solution.states);
  // Programs refuse fixes that are flagged as simulated, so a text sentence says it instead.
  const notice = ['GPTXT', '01', '01', '02', `Pelorus: ${receiverNoticeOf(subject.run)}`];
  return [notice, ...fixes.flatMap((fix) => sentencesAt(subject, fix))].map(framed).join('');
}

function sentencesAt({ run, solution }: TrackExport, fix: Fix): string[][] {
  const { epoch, utc } = fix;
  const time = utc.slice(11, 23).replaceAll(':', '');
  const date = utc.slice(8, 10) + utc.slice(5, 7) + utc.slice(2, 4);
  const place = [...angle(fix.latDeg, 2, 'NS'), ...angle(fix.lonDeg, 3, 'EW')];
  const { altitudeM, geoidM } = seaLevelOf(fix);
  const northMps = solution.states.velocityNorthMps[epoch];
  const eastMps = solution.states.velocityEastMps[epoch];
  const speed = (Math.hypot(northMps, eastMps) * KNOTS_PER_MPS).toFixed(2);
  const motion = Number.isNaN(northMps) ? ['', ''] : [speed, course(northMps, eastMps)];

  const { horizontal, vertical, position } = dopsAt(run, epoch);
  const hasFix = !Number.isNaN(position);
  // The talker is GP, whose satellite numbers are those of GPS alone.
  const inView = inViewAt(run, epoch).filter(({ satellite }) =>
    run.sky.satellites[satellite].id.startsWith('G'),
  );
  const satellites = inView.map(({ satellite, azimuthRad, elevationRad }) => [
    run.sky.satellites[satellite].id.slice(1),
    padded(Math.round(toDegrees(elevationRad)), 2),
    padded(Math.round(toDegrees(azimuthRad)) % 360, 3),
    '',
  ]);
  const count = padded(satellites.length, 2);
  const numbers = Array.from({ length: GSA_SLOTS }, (_, slot) => satellites.at(slot)?.[0] ?? '');
  const pages = Math.max(1, Math.ceil(satellites.length / GSV_SLOTS));

  // Where the sky gives no fix the filter coasts, which NMEA calls estimated: mode E, quality 6.
  return [
    [
      'GPGGA',
      time,
      ...place,
      hasFix ? '1' : '6',
      count,
      dop(horizontal),
      altitudeM.toFixed(2),
      'M',
      geoidM.toFixed(1),
      'M',
      '',
      '',
    ],
    ['GPRMC', time, 'A', ...place, ...motion, date, '', '', hasFix ? 'A' : 'E'],
    ['GPGSA', 'A', hasFix ? '3' : '1', ...numbers, dop(position), dop(horizontal), dop(vertical)],
    ...Array.from({ length: pages }, (_, page) => [
      'GPGSV',
      String(pages),
      String(page + 1),
      count,
      ...satellites.slice(GSV_SLOTS * page, GSV_SLOTS * (page + 1)).flat(),
    ]),
  ];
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
