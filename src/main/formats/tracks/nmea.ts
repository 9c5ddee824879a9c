/**
 * NMEA 0183. Fixes come from GGA if there is any, and dates from RMC or ZDA. A solution also takes its
 * covariance from GST. It gets no velocity, since no standard sentence has the vertical one.
 */
import { rounded } from '@shared/numbers';
import { FixStatus } from '@shared/run/solution';
import { fullYear, midnightMs, nearestWithTime, timeOfDayMs } from '@shared/time/stamps';
import { DAY_MS } from '@shared/time/utc';
import { toRadians } from '@shared/units';
import { nmeaChecksum } from '../nmeaChecksum';
import { linesOf } from '../text/lines';
import { readNumber } from '../text/numbers';
import type { RawFix, ReadContext, ReadTracks } from './context';
import {
  covarianceOfSigmas,
  positiveOrNaN,
  STATUS_OF_GGA_QUALITY,
  type FixDetails,
  type NedCovariance,
} from './fixDetails';
import { dateFromNeighbours, firstDayMs } from './timeReader';

const SENTENCE = /\$((?!P)[A-Z]{2}(GGA|GNS|RMC|GLL|ZDA|GST),[^*$]{0,200})(?:\*([^$]*))?/gi;

/** GST's ellipse and its σ agree if their ratios of north to east are within this factor. */
const MAX_SHAPE_RATIO = 1.5;

/** GNS has a mode for each constellation. The first of these that any of them has is the status. */
const GNS_MODES: [letter: string, status: number][] = [
  ['R', FixStatus.fixed],
  ['F', FixStatus.float],
  ['D', FixStatus.dgnss],
  ['P', FixStatus.single],
  ['A', FixStatus.single],
  ['E', FixStatus.coasting],
];

/** The numbers are the indices of fields in a sentence. */
interface Layout {
  time: number;
  lat?: number;
  altitude?: number;
  separation?: number;
  /** A sentence without a checksum is whole if it has this many fields. */
  fields: number;
  isValid(fields: string[]): boolean;
  detailsOf?(fields: string[]): FixDetails;
}

/** The sentences that give fixes come first, in order of preference. */
const LAYOUTS: Record<string, Layout> = {
  GGA: {
    time: 1,
    lat: 2,
    altitude: 9,
    separation: 11,
    fields: 11,
    isValid: (fields) => Number(fields[6]) > 0,
    detailsOf: (fields) => detailsOf(fields, STATUS_OF_GGA_QUALITY[Number(fields[6])], 13),
  },
  GNS: {
    time: 1,
    lat: 2,
    altitude: 9,
    separation: 10,
    fields: 11,
    isValid: (fields) => /[^N]/.test(fields[6]),
    detailsOf: (fields) =>
      detailsOf(fields, GNS_MODES.find(([letter]) => fields[6].includes(letter))?.[1], 11),
  },
  // A dead-reckoned position has the status V and the mode E, and is the same as GGA's quality 6.
  RMC: {
    time: 1,
    lat: 3,
    fields: 10,
    isValid: (fields) => fields[2] === 'A' || fields[12] === 'E',
  },
  GLL: { time: 5, lat: 1, fields: 7, isValid: (fields) => fields[6] === 'A' },
  ZDA: { time: 1, fields: 5, isValid: () => true },
  GST: { time: 1, fields: 9, isValid: () => true },
};

/**
 * The running time is the time of day, continued across midnights. A sentence with a date is an
 * anchor: near it, UTC is the running time plus `offsetMs`.
 */
interface Anchor {
  line: number;
  runningMs: number;
  offsetMs: number;
}

interface NmeaFix extends RawFix {
  ofDayMs: number;
}

export function isNmea(head: string): boolean {
  return /\$(?!P)[A-Z]{2}(?:GGA|GNS|RMC|GLL|GSV|GSA),/i.test(head);
}

export function readNmea(text: string, context: ReadContext): ReadTracks {
  const fixes = new Map<string, NmeaFix[]>(Object.keys(LAYOUTS).map((type) => [type, []]));
  const anchors = { RMC: [] as Anchor[], ZDA: [] as Anchor[] };
  const invalid: [type: string, line: number][] = [];
  const covariancesByRunningMs = new Map<number, NedCovariance>();
  let runningMs: number | undefined;

  for (const [type, fields, line] of sentencesOf(text, context)) {
    const layout = LAYOUTS[type];
    const ofType = fixes.get(type) ?? [];
    const ofDayMs = readTimeOfDay(fields[layout.time]);
    const details = context.isSolution ? layout.detailsOf?.(fields) : undefined;
    if (type === 'GST') {
      const atMs = nearestWithTime(ofDayMs, runningMs ?? ofDayMs);
      covariancesByRunningMs.set(atMs, covarianceOfGst(fields));
      continue;
    }
    if (!layout.isValid(fields) || Number.isNaN(ofDayMs)) {
      if (!details || Number.isNaN(ofDayMs)) {
        invalid.push([type, line]);
        continue;
      }
      context.checkFixCount(ofType.length + 1);
      details.status = FixStatus.none;
      ofType.push({ utcMs: NaN, ofDayMs, latDeg: NaN, lonDeg: NaN, altitude: NaN, line, details });
      continue;
    }
    runningMs = nearestWithTime(ofDayMs, runningMs ?? ofDayMs);
    if (type === 'RMC' || type === 'ZDA') {
      const offsetMs = dateMsOf(type, fields) + ofDayMs - runningMs;
      if (!Number.isNaN(offsetMs)) anchors[type].push({ line, runningMs, offsetMs });
    }
    if (layout.lat === undefined) continue;
    context.checkFixCount(ofType.length + 1);
    ofType.push({
      utcMs: runningMs,
      ofDayMs,
      latDeg: readAngleDeg(fields[layout.lat], fields[layout.lat + 1], 'NS'),
      lonDeg: readAngleDeg(fields[layout.lat + 2], fields[layout.lat + 3], 'EW'),
      altitude: numberAt(fields, layout.altitude),
      geoidSeparationM: numberAt(fields, layout.separation),
      line,
      details,
    });
  }

  const hasFix = ({ utcMs }: NmeaFix): boolean => !Number.isNaN(utcMs);
  const [source, chosen] = [...fixes].find(([, each]) => each.some(hasFix)) ?? ['GGA', []];
  for (const [type, line] of invalid) if (type === source) context.skips.add('no valid fix', line);
  for (const { utcMs, details } of chosen.filter(hasFix)) {
    if (details) details.positionCovarianceM2 = covariancesByRunningMs.get(utcMs);
  }
  dateFixes(
    chosen.filter(hasFix),
    anchors.RMC.length > 0 ? inCenturyOf(anchors.ZDA, anchors.RMC) : anchors.ZDA,
    context,
  );
  dateFromNeighbours(chosen);
  if (LAYOUTS[source].altitude !== undefined) context.reading.altitudeField = `${source} altitude`;
  return { format: 'NMEA 0183', tracks: context.trackOf('', chosen, 'sea-level') };
}

function* sentencesOf(
  text: string,
  context: ReadContext,
): Generator<[type: string, fields: string[], line: number]> {
  for (const [record, line] of linesOf(text)) {
    if (!record.includes('$')) continue;
    for (const match of record.matchAll(SENTENCE)) {
      const body = match[1].toUpperCase();
      const type = match[2].toUpperCase();
      if (type === 'GST' && !context.isSolution) continue;
      const checksum = match.at(3)?.slice(0, 2).toUpperCase();
      const fields = body.split(',').map((field) => field.trim());
      const isIntact =
        checksum === undefined ||
        checksum === nmeaChecksum(match[1]) ||
        checksum === nmeaChecksum(body);
      if (isIntact && fields.length >= LAYOUTS[type].fields) yield [type, fields, line];
      else context.skips.add('a wrong checksum or missing fields', line);
    }
  }
}

/** GGA and GNS have the satellites in use and the HDOP in the same fields. */
function detailsOf(fields: string[], status: number | undefined, ageField: number): FixDetails {
  return {
    status,
    satellitesUsed: numberAt(fields, 7),
    hdop: positiveOrNaN(numberAt(fields, 8)),
    correctionAgeS: numberAt(fields, ageField),
  };
}

/**
 * GST has the 1σ error ellipse, with semi-axes a and b and azimuth θ, and the σ of latitude, longitude
 * and height in metres. The ellipse gives only the correlation, (a² − b²) sin θ cos θ / (σN σE), unless
 * it is all that there is. Some receivers write an ellipse that contradicts the σ, and it is ignored.
 */
function covarianceOfGst(fields: string[]): NedCovariance {
  const [majorM, minorM, azimuthDeg, northM, eastM, heightM] = fields
    .slice(3, 9)
    .map((field) => readNumber(field));
  const [sin, cos] = [Math.sin(toRadians(azimuthDeg)), Math.cos(toRadians(azimuthDeg))];
  const ellipseNorthM = Math.hypot(majorM * cos, positiveOrNaN(minorM) * sin);
  const ellipseEastM = Math.hypot(majorM * sin, positiveOrNaN(minorM) * cos);
  const correlation = ((majorM ** 2 - minorM ** 2) * sin * cos) / (ellipseNorthM * ellipseEastM);
  const shapeRatio = (ellipseNorthM / ellipseEastM) * (eastM / northM);
  const contradicts = Math.max(shapeRatio, 1 / shapeRatio) > MAX_SHAPE_RATIO;
  return covarianceOfSigmas(
    northM || ellipseNorthM,
    eastM || ellipseEastM,
    heightM,
    contradicts ? 0 : correlation || 0,
  );
}

function numberAt(fields: string[], index: number | undefined): number {
  return index === undefined ? NaN : readNumber(fields.at(index) ?? '');
}

/** RMC's year has two digits, and ZDA's has four. */
function inCenturyOf(zda: Anchor[], rmc: Anchor[]): Anchor[] {
  if (zda.length === 0) return rmc;
  const statedYear = new Date(zda[0].runningMs + zda[0].offsetMs).getUTCFullYear();
  return rmc.map((anchor) => {
    const date = new Date(anchor.runningMs + anchor.offsetMs);
    const centuries = Math.round((statedYear - date.getUTCFullYear()) / 100);
    const utcMs = date.setUTCFullYear(date.getUTCFullYear() + 100 * centuries);
    return { ...anchor, offsetMs: utcMs - anchor.runningMs };
  });
}

/**
 * Each fix takes the date of the anchor before it or the one after it, whichever is nearer in time.
 */
function dateFixes(fixes: RawFix[], anchors: Anchor[], context: ReadContext): void {
  if (fixes.length === 0) return;
  if (anchors.length === 0) {
    const { utcMs } = fixes[0];
    const offsetMs = firstDayMs(context) - DAY_MS * Math.floor(utcMs / DAY_MS);
    anchors.push({ line: 0, runningMs: utcMs, offsetMs });
  }
  let next = 0;
  for (const fix of fixes) {
    while (next < anchors.length - 1 && anchors[next].line < (fix.line ?? 0)) next++;
    const [before, after] = [anchors[Math.max(0, next - 1)], anchors[next]];
    const isAfterNearer =
      Math.abs(after.runningMs - fix.utcMs) <= Math.abs(before.runningMs - fix.utcMs);
    fix.utcMs += (isAfterNearer ? after : before).offsetMs;
  }
}

function dateMsOf(type: string, fields: string[]): number {
  const parts =
    type === 'ZDA' ? fields.slice(2, 5) : (/^(\d\d)(\d\d)(\d\d)$/.exec(fields[9])?.slice(1) ?? []);
  const [day, month, year] = parts.map((part) => readNumber(part));
  return midnightMs({ year: fullYear(year), month, day });
}

function readTimeOfDay(field: string): number {
  const match = /^(\d\d)(\d\d)(\d\d(?:\.\d*)?)$/.exec(field);
  return match
    ? rounded(timeOfDayMs(Number(match[1]), Number(match[2]), Number(match[3])), 3)
    : NaN;
}

/** NMEA writes degrees and minutes as one number, so that 4807.038 is 48° 7.038′. */
function readAngleDeg(field: string, hemisphere: string, hemispheres: string): number {
  const value = readNumber(field);
  const minutes = value % 100;
  if (hemisphere.length !== 1 || !hemispheres.includes(hemisphere) || minutes > 60) return NaN;
  return (hemisphere === hemispheres[0] ? 1 : -1) * (Math.trunc(value / 100) + minutes / 60);
}
