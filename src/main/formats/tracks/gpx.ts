/** GPX 1.0 and 1.1. Their times are UTC, and their heights are above sea level. */
import { FixStatus } from '@shared/run/solution';
import { readDegrees, readNumber } from '../text/numbers';
import { attributeOf, walkXml } from '../text/xml';
import type { Line, RawFix, ReadContext, ReadTracks } from './context';
import { positiveOrNaN, type FixDetails } from './fixDetails';
import { TimeReader } from './timeReader';

const POINTS = ['trkpt', 'rtept', 'wpt'];

const STATUS_OF_FIX = new Map<string, number>([
  ['none', FixStatus.none],
  ['2d', FixStatus.single],
  ['3d', FixStatus.single],
  ['pps', FixStatus.single],
  ['dgps', FixStatus.dgnss],
]);

function emptyPoint(): Record<'utcMs' | 'altitude' | 'geoidSeparationM', number> {
  return { utcMs: NaN, altitude: NaN, geoidSeparationM: NaN };
}

/** Pelorus writes a position with the fix "none" where its filter was coasting. */
function addDetail(details: FixDetails, name: string, value: string, isFromPelorus: boolean): void {
  if (name === 'sat') details.satellitesUsed = readNumber(value);
  if (name === 'hdop') details.hdop = positiveOrNaN(readNumber(value));
  if (name === 'ageofdgpsdata') details.correctionAgeS = readNumber(value);
  if (name !== 'fix') return;
  const status = STATUS_OF_FIX.get(value.trim().toLowerCase());
  details.status = isFromPelorus && status === FixStatus.none ? FixStatus.coasting : status;
}

/**
 * Each trk or rte is one track, whatever its segments. Waypoints are used only if there is neither.
 */
export function readGpx(text: string, context: ReadContext): ReadTracks {
  const times = new TimeReader(context, { zone: 'UTC' });
  const lines: Line[] = [];
  const waypoints: RawFix[] = [];
  let point = emptyPoint();
  let details: FixDetails | undefined;
  let isFromPelorus = false;

  const cutOff = walkXml(text, context.fileName, {
    open(element) {
      const { name } = element;
      if (name === 'gpx') isFromPelorus = attributeOf(element, 'creator') === 'Pelorus';
      if (name === 'trk' || name === 'rte') lines.push({ name: '', fixes: [] });
      if (!POINTS.includes(name)) return;
      point = emptyPoint();
      details = context.isSolution ? {} : undefined;
    },
    close(element) {
      const { name, text: value } = element;
      const parent = element.parent?.name ?? '';
      const line = lines.at(-1);
      if (POINTS.includes(name)) {
        const latDeg = readDegrees(attributeOf(element, 'lat'), 'NS');
        const lonDeg = readDegrees(attributeOf(element, 'lon'), 'EW');
        const fixes = name === 'wpt' || !line ? waypoints : line.fixes;
        const { utcMs, altitude, geoidSeparationM } = point;
        const fix = {
          utcMs,
          latDeg,
          lonDeg,
          altitude,
          geoidSeparationM,
          details,
          line: element.line,
        };
        fixes.push(context.counted(fix));
      } else if (POINTS.includes(parent)) {
        if (name === 'ele') point.altitude = readNumber(value);
        if (name === 'geoidheight') point.geoidSeparationM = readNumber(value);
        if (name === 'time' && parent !== 'rtept') point.utcMs = times.read(value);
        if (details) addDetail(details, name, value, isFromPelorus);
      } else if (name === 'name' && line && (parent === 'trk' || parent === 'rte')) {
        line.name = value;
      }
    },
  });

  context.warnings.push(...cutOff);
  context.reading.altitudeField = 'ele';
  const tracks = lines.flatMap(({ name, fixes }) => context.trackOf(name, fixes, 'sea-level'));
  if (tracks.length > 0 || waypoints.length === 0) return { format: 'GPX', tracks };
  context.warnings.push('The file has no track or route, so its waypoints were joined in order.');
  return { format: 'GPX', tracks: context.trackOf('', waypoints, 'sea-level') };
}
