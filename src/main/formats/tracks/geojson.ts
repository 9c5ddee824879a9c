/** GeoJSON (RFC 7946), with the times and altitudes that programs add in its properties. */
import { InputError, quote } from '@shared/errors';
import { METRES_PER_FOOT } from '@shared/units';
import { itemsOf, memberOf, scalarText } from '../text/json';
import { readNumber } from '../text/numbers';
import { chainLines, type RawFix, type ReadContext, type ReadTracks, type Line } from './context';
import { TimeReader } from './timeReader';

/** GeoJSON has no times of its own. These are the properties that programs keep them in. */
const LINE_TIMES = ['coordtimes', 'times', 'timestamps', 'datetimes', 'time'];
const POINT_TIMES = ['time', 'timestamp', 'datetime', 'utc', 'time_utc', 'when', 'date'];
const POINT_FLIGHTS = ['flight_id', 'icao24', 'callsign', 'flight', 'track_fid'];
const POINT_ALTITUDES = ['ele', 'altitude', 'alt', 'elevation', 'height'];
const POINT_FEET = ['altitude_ft', 'alt_ft'];
const POINT_METRES = ['altitude_m', 'alt_m', 'height_m'];
const POINT_SEPARATIONS = ['geoidheight', 'geoid_height', 'geoid_separation', 'undulation'];
const DEGREE_SYSTEMS = /CRS:?84|4326|4979|4258|4269/i;

export function readGeoJson(root: unknown, context: ReadContext): ReadTracks {
  const system = scalarText(memberOf(memberOf(memberOf(root, 'crs'), 'properties'), 'name'));
  if (system !== '' && !DEGREE_SYSTEMS.test(system)) {
    throw new InputError(
      `${context.fileName} is in the system ${quote(system)}; export it in WGS 84 (EPSG:4326)`,
    );
  }
  const collector = new Collector(context);
  for (const feature of featuresOf(root, context)) {
    const geometry = memberOf(feature, 'geometry') ?? feature;
    for (const part of itemsOf(memberOf(geometry, 'geometries') ?? [geometry])) {
      collector.add(part, memberOf(feature, 'properties'));
    }
  }

  context.reading.altitudeField ??= 'coordinates';
  const tracks = collector.lines().flatMap(({ name, fixes }) => {
    // Points that have geoid separations were converted from GPX, whose heights are above sea
    // level.
    if (fixes.some(({ geoidSeparationM }) => Number.isFinite(geoidSeparationM))) {
      return context.trackOf(name, fixes, 'sea-level');
    }
    // RFC 7946, section 4, defines heights as ellipsoidal, but converters often leave those of GPX
    // as they were.
    context.assume(
      'datum',
      'Heights were taken to be above the ellipsoid, as GeoJSON defines them.',
      'sea-level',
    );
    return context.trackOf(name, fixes, 'ellipsoid');
  });
  return { format: 'GeoJSON', tracks };
}

/** The GeoJSON that Pelorus exports has its reference too, but only its estimate is the solution. */
function featuresOf(root: unknown, { isSolution, options }: ReadContext): unknown[] {
  const features = itemsOf(memberOf(root, 'features') ?? [root]);
  if (!isSolution || options.track !== undefined) return features;
  const estimates = features.filter(
    (feature) => memberOf(memberOf(feature, 'properties'), 'kind') === 'estimate',
  );
  return estimates.length > 0 ? estimates : features;
}

class Collector {
  private readonly paths: Line[] = [];
  private readonly points = new Map<string, RawFix[]>();
  private readonly times: TimeReader;

  constructor(private readonly context: ReadContext) {
    this.times = new TimeReader(context);
  }

  add(geometry: unknown, properties: unknown): void {
    const type = scalarText(memberOf(geometry, 'type')).toLowerCase();
    const coordinates = itemsOf(memberOf(geometry, 'coordinates'));
    if (type === 'point') this.addPoint(coordinates, properties);
    if (type === 'linestring' || type === 'multipoint') this.addPath(coordinates, properties);
    if (type === 'multilinestring') this.addPath(coordinates.flat(), properties);
  }

  /**
   * Gives the timed lines if there are any, or else the series of timed points, or else the routes.
   */
  lines(): Line[] {
    const series = [...this.points].map(([name, fixes]) => ({ name, fixes }));
    const isTimed = ({ fixes }: Line): boolean =>
      fixes.filter(({ utcMs }) => !Number.isNaN(utcMs)).length > 1;
    if (this.paths.some(isTimed)) return this.paths;
    return series.some(isTimed) || this.paths.length === 0 ? series : chainLines(this.paths);
  }

  private addPath(positions: unknown[], properties: unknown): void {
    const holders = [memberOf(properties, 'coordinateproperties'), properties];
    const times = holders.flatMap((holder) => itemsOf(memberOf(holder, ...LINE_TIMES)).flat());
    if (times.length > 0 && times.length % positions.length !== 0) {
      this.context.warnings.push(
        'A line has not as many times as positions; they were paired from its start.',
      );
    }
    const name = ['name', 'title', 'callsign', 'kind'].map((key) =>
      scalarText(memberOf(properties, key)),
    );
    const fixes = positions.map((position, i) => this.fixOf(itemsOf(position), times[i]));
    if (fixes.length > 0) this.paths.push({ name: name.filter(Boolean).join(', '), fixes });
  }

  private addPoint(position: unknown[], properties: unknown): void {
    const fix = this.fixOf(position, memberOf(properties, ...POINT_TIMES));
    const numberOf = (names: string[]): number =>
      readNumber(scalarText(memberOf(properties, ...names)));
    const statedM = [fix.altitude, numberOf(POINT_METRES), METRES_PER_FOOT * numberOf(POINT_FEET)];
    fix.altitude = statedM.find((each) => !Number.isNaN(each)) ?? NaN;
    fix.geoidSeparationM = numberOf(POINT_SEPARATIONS);
    const altitude = scalarText(memberOf(properties, ...POINT_ALTITUDES));
    if (Number.isNaN(fix.altitude) && altitude !== '') {
      fix.altitude = readNumber(altitude);
      this.context.reading.altitudeField = 'properties';
      this.context.assume(
        'altitudeUnit',
        'The altitudes have no unit, and were taken as metres.',
        'ft',
      );
    }
    const flight = scalarText(memberOf(properties, ...POINT_FLIGHTS)).trim();
    const fixes = this.points.get(flight) ?? [];
    fixes.push(fix);
    this.points.set(flight, fixes);
  }

  /** Some programs put the time fourth in a position. */
  private fixOf([lon, lat, altitude, fourth]: unknown[], time: unknown): RawFix {
    const numberOf = (value: unknown): number => readNumber(scalarText(value));
    return this.context.counted({
      utcMs: this.times.read(scalarText(time ?? fourth)),
      latDeg: numberOf(lat),
      lonDeg: numberOf(lon),
      altitude: numberOf(altitude),
    });
  }
}
