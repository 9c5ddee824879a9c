import { readDegrees, readNumber } from '../text/numbers';
import { attributeOf, walkXml } from '../text/xml';
import type { RawFix, ReadContext, ReadTracks } from './context';
import { TimeReader } from './timeReader';

const POINTS = ['trkpt', 'rtept', 'wpt'];

function emptyPoint(): Record<'utcMs' | 'altitude' | 'geoidSeparationM', number> {
  return { utcMs: NaN, altitude: NaN, geoidSeparationM: NaN };
}

/** Each trk or rte is one track, whatever its segments. Waypoints count only where there is neither. */
export function readGpx(text: string, context: ReadContext): ReadTracks {
  // GPX times are UTC by its schema.
  const times = new TimeReader(context, { zone: 'UTC' });
  const lines: { name: string; fixes: RawFix[] }[] = [];
  const waypoints: RawFix[] = [];
  let point = emptyPoint();

  const cutOff = walkXml(text, context.fileName, {
    open({ name }) {
      if (name === 'trk' || name === 'rte') lines.push({ name: '', fixes: [] });
      else if (POINTS.includes(name)) point = emptyPoint();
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
        const fix = { utcMs, latDeg, lonDeg, altitude, geoidSeparationM, line: element.line };
        fixes.push(context.counted(fix));
      } else if (POINTS.includes(parent)) {
        if (name === 'ele') point.altitude = readNumber(value);
        if (name === 'geoidheight') point.geoidSeparationM = readNumber(value);
        if (name === 'time' && parent !== 'rtept') point.utcMs = times.read(value);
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
