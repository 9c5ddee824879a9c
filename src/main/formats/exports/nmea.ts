/**
 * Writes the NMEA 0183 sentences GGA, RMC, GSA and GSV for each fix. GGA comes first, since readers
 * start a new fix there.
 */
import type { Track } from '@shared/geodesy/track';
import { inViewAt, skyTracksOf } from '@shared/insight/skyView';
import { hasSky, type Run } from '@shared/run/run';
import type { FixStatusName } from '@shared/run/solution';
import { rowFinder } from '@shared/run/trajectory';
import { toDegrees } from '@shared/units';
import { isGps } from '../../gnss/gps';
import { nmeaChecksum } from '../nmeaChecksum';
import { fixesOf, seaLevelOf, sourceNoticeOf, type Fix, type TrackExport } from './fixes';
import { fixReportsOf, type FixReport } from './fixReport';

const KNOTS_PER_MPS = 3600 / 1852;
const GSA_SLOTS = 12;
const GSV_SLOTS = 4;
const GSA_FIX_TYPES = { none: '1', '2d': '2', '3d': '3' };
/** GGA's quality and RMC's mode for each kind of fix. NMEA calls coasting "estimated". */
const INDICATORS: Record<FixStatusName, [quality: string, mode: string]> = {
  none: ['0', 'N'],
  single: ['1', 'A'],
  dgnss: ['2', 'D'],
  float: ['5', 'F'],
  fixed: ['4', 'R'],
  coasting: ['6', 'E'],
  unknown: ['1', 'A'],
};
/** With five decimals of a minute (2 cm), a GGA keeps within the standard's 82 characters. */
const STEPS_PER_MINUTE = 1e5;

export function writeNmea(subject: TrackExport): string {
  const { run, solution } = subject;
  const reports = fixReportsOf(run, solution);
  const epochAt = rowFinder(run.timeS);
  // Programs refuse fixes that are flagged as simulated, so a text sentence says it instead.
  const notice = ['GPTXT', '01', '01', '02', `Pelorus: ${sourceNoticeOf(run, solution)}`];
  const epochs = fixesOf(run, solution).map((fix, i) => {
    const report = reports[fix.row];
    // RMC's year has no century, and readers pass over an RMC whose status is V.
    const needsDate = i === 0 || report.type === 'none';
    const sentences = [
      ...fixSentences(solution.track, fix, report),
      ...satellitesInView(run, epochAt(fix.timeS)),
      ...(needsDate ? [dateSentence(fix)] : []),
    ];
    return sentences.map(framed).join('');
  });
  return framed(notice) + epochs.join('');
}

function timeOf({ utc }: Fix): string {
  return utc.slice(11, 23).replaceAll(':', '');
}

function dateSentence(fix: Fix): string[] {
  const [year, month, day] = fix.utc.slice(0, 10).split('-');
  return ['GPZDA', timeOf(fix), day, month, year, '00', '00'];
}

/** The GGA, RMC and GSA sentences. */
function fixSentences(track: Track, fix: Fix, report: FixReport): string[][] {
  const time = timeOf(fix);
  const [year, month, day] = fix.utc.slice(0, 10).split('-');
  const date = day + month + year.slice(2);
  const position = [...angle(fix.latDeg, 2, 'NS'), ...angle(fix.lonDeg, 3, 'EW')];
  const { altitudeM, geoidM } = seaLevelOf(fix);
  const altitude = Number.isNaN(altitudeM) ? '' : altitudeM.toFixed(2);
  const heights = [altitude, 'M', geoidM.toFixed(1), 'M'];
  const northMps = track.velocityNorthMps[fix.row];
  const eastMps = track.velocityEastMps[fix.row];
  const speed = (Math.hypot(northMps, eastMps) * KNOTS_PER_MPS).toFixed(2);
  const motion = Number.isNaN(northMps) ? ['', ''] : [speed, course(northMps, eastMps)];

  const { status, type, satelliteCount, satellites, pdop, hdop, vdop } = report;
  const [quality, mode] = INDICATORS[status];
  const count = Number.isNaN(satelliteCount) ? '' : padded(satelliteCount, 2);
  // The talker is GP, whose satellite numbers are those of GPS alone.
  const numbers = satellites.filter(isGps).map((id) => id.slice(1));
  const slots = Array.from({ length: GSA_SLOTS }, (_, slot) => numbers.at(slot) ?? '');
  return [
    ['GPGGA', time, ...position, quality, count, dop(hdop), ...heights, '', ''],
    ['GPRMC', time, type === 'none' ? 'V' : 'A', ...position, ...motion, date, '', '', mode],
    ['GPGSA', 'A', GSA_FIX_TYPES[type], ...slots, dop(pdop), dop(hdop), dop(vdop)],
  ];
}

/**
 * The GSV sentences, which list what is in view even during an outage. There are none without a
 * sky.
 */
function satellitesInView(run: Run, epoch: number | undefined): string[][] {
  if (!hasSky(run) || epoch === undefined) return [];
  const skyTracks = skyTracksOf(run);
  const satellites = inViewAt(run, epoch)
    .filter(({ satellite }) => isGps(skyTracks[satellite].id))
    .map(({ satellite, azimuthRad, elevationRad }) => {
      const cn0DbHz = skyTracks[satellite].cn0DbHz?.[epoch] ?? NaN;
      return [
        skyTracks[satellite].id.slice(1),
        padded(Math.round(toDegrees(elevationRad)), 2),
        padded(Math.round(toDegrees(azimuthRad)) % 360, 3),
        Number.isNaN(cn0DbHz) ? '' : padded(Math.round(cn0DbHz), 2),
      ];
    });
  const pages = Math.max(1, Math.ceil(satellites.length / GSV_SLOTS));
  return Array.from({ length: pages }, (_, page) => [
    'GPGSV',
    String(pages),
    String(page + 1),
    padded(satellites.length, 2),
    ...satellites.slice(GSV_SLOTS * page, GSV_SLOTS * (page + 1)).flat(),
  ]);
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
