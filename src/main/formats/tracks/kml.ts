/** KML, in which a flight is a gx:Track, a series of timed points or a LineString. */
import { distancesAlongM, pointsOf } from '@shared/geodesy/sphere';
import { LIMITS } from '@shared/limits';
import { tidyName } from '@shared/text';
import type { RecordedTrack } from '@shared/tracks/trackFile';
import type { Datum } from '@shared/tracks/trackOptions';
import { headOf } from '../text/lines';
import { readNumber } from '../text/numbers';
import { walkXml, type XmlElement, type XmlVisitor } from '../text/xml';
import { chainLines, type RawFix, type ReadContext, type ReadTracks, type Line } from './context';
import { tuplesOf } from './kmlCoordinates';
import { TimeReader } from './timeReader';

/** These sites write the pressure altitudes of ADS-B, though they label them absolute. */
const ADSB_SITES = /flightradar24|flightaware|adsbexchange/i;
const SHAPES = ['track', 'linestring', 'point'];
/**
 * If a line would be flown more slowly than this, its TimeSpan only says when a viewer is to show
 * it.
 */
const MIN_SPEED_MPS = 0.2;

interface Shape {
  kind: string;
  timesMs: number[];
  fixes: RawFix[];
  altitudeMode?: string;
}

interface Placemark {
  name: string;
  utcMs: number;
  endMs: number;
  altitudeMode?: string;
  shapes: Shape[];
  folder: XmlElement | undefined;
}

/** Each placemark with gx:Tracks is a track, and so are the timed points of each folder. */
export function readKml(text: string, context: ReadContext): ReadTracks {
  const visitor = new KmlVisitor(context);
  context.warnings.push(...walkXml(text, context.fileName, visitor));
  context.reading.altitudeField = 'coordinates';
  const datum: Datum = ADSB_SITES.test(headOf(text, 20_000)) ? 'pressure' : 'sea-level';
  const tracksOf = (lines: Line[]): RecordedTrack[] =>
    lines.flatMap(({ name, fixes }) => context.trackOf(name, fixes, datum));

  const tracks = visitor.linesOf('track');
  const flights = [
    ...tracks,
    ...visitor.pointSeries().filter((series) => !repeatsAny(series, tracks)),
  ];
  // Line strings beside timed fixes only draw the same path again.
  const lines = flights.length > 0 ? flights : chainLines(visitor.lineStrings());
  if (datum === 'sea-level') visitor.reportClamped(lines);
  return { format: 'KML', tracks: tracksOf(lines) };
}

function repeatsAny({ fixes }: Line, tracks: Line[]): boolean {
  const { utcMs } = fixes[fixes.length >> 1];
  return tracks.some(
    (track) =>
      track.fixes.some((fix) => fix.utcMs <= utcMs) &&
      track.fixes.some((fix) => fix.utcMs >= utcMs),
  );
}

class KmlVisitor implements XmlVisitor {
  private readonly placemarks: Placemark[] = [];
  private readonly folderNames = new Map<XmlElement | undefined, string>();
  private readonly folderSpans = new Map<XmlElement | undefined, Record<string, string>>();
  /**
   * These fixes have an altitude but are drawn on the ground. The value is the altitude mode that
   * says so.
   */
  private readonly clamped = new Map<RawFix, string | undefined>();
  private readonly times: TimeReader;
  private placemark: Placemark | undefined;

  constructor(private readonly context: ReadContext) {
    this.times = new TimeReader(context);
  }

  open({ name, parent }: XmlElement): void {
    if (name === 'placemark') {
      this.placemark = { name: '', utcMs: NaN, endMs: NaN, shapes: [], folder: parent };
      this.placemarks.push(this.placemark);
    } else if (SHAPES.includes(name)) {
      this.placemark?.shapes.push({ kind: name, timesMs: [], fixes: [] });
    }
  }

  close({ name, text, line, parent }: XmlElement): void {
    const { placemark } = this;
    const owner = parent?.name ?? '';
    if (!placemark) {
      if (name === 'name') this.folderNames.set(parent, text);
      if (owner === 'timespan') {
        const folder = parent?.parent;
        this.folderSpans.set(folder, { ...this.folderSpans.get(folder), [name]: text.trim() });
      }
      return;
    }
    const shape = SHAPES.includes(owner) ? placemark.shapes.at(-1) : undefined;
    if (name === 'placemark') {
      this.placemark = undefined;
    } else if (name === 'name' && owner === 'placemark') {
      placemark.name = text.trim();
    } else if (name === 'altitudemode' && (shape || owner === 'multitrack')) {
      (shape ?? placemark).altitudeMode = text.trim();
    } else if (
      (name === 'when' || name === 'begin') &&
      parent?.parent?.name === 'placemark' &&
      !shape
    ) {
      placemark.utcMs = this.times.read(text.trim());
    } else if (name === 'end' && owner === 'timespan') {
      placemark.endMs = this.times.read(text.trim());
    } else if (name === 'when') {
      shape?.timesMs.push(this.times.read(text.trim()));
    } else if (shape && name === 'coord') {
      shape.fixes.push(this.fixOf(text.trim().split(/\s/.test(text.trim()) ? /,?\s+/ : ','), line));
    } else if (shape && name === 'coordinates') {
      for (const tuple of tuplesOf(text, shape.kind === 'point')) {
        shape.fixes.push(this.fixOf(tuple, line));
      }
    }
  }

  linesOf(kind: string): Line[] {
    return this.placemarks
      .map((placemark) => ({
        name: placemark.name || this.nameOf(placemark.folder),
        fixes: this.fixesOf(placemark, kind),
      }))
      .filter(({ fixes }) => fixes.length > 0);
  }

  /**
   * A placemark inherits its folder's TimeSpan, which gives times to a line only if the folder has
   * no other.
   */
  lineStrings(): Line[] {
    const withLines = this.placemarks.filter(({ shapes }) =>
      shapes.some(({ kind }) => kind === 'linestring'),
    );
    for (const [folder, [placemark, ...others]] of Map.groupBy(withLines, (each) => each.folder)) {
      const { begin, end } = this.folderSpans.get(folder) ?? {};
      if (!begin || !end || others.length > 0 || !Number.isNaN(placemark.utcMs)) continue;
      // A line of two points takes its times without a check of its speed, so it must not inherit
      // them.
      if (!placemark.shapes.some(({ fixes }) => fixes.length > 2)) continue;
      placemark.utcMs = this.times.read(begin);
      placemark.endMs = this.times.read(end);
    }
    return this.linesOf('linestring');
  }

  /**
   * The timed points of each folder are one series, and those that are alone in their folders are
   * another.
   */
  pointSeries(): Line[] {
    const timed = this.placemarks.filter(({ utcMs }) => !Number.isNaN(utcMs));
    const folders = Map.groupBy(timed, ({ folder }) => folder);
    const groups = Map.groupBy(timed, ({ folder }) =>
      folders.get(folder)?.length === 1 ? undefined : folder,
    );
    return [...groups]
      .map(([folder, members]) => ({
        name: this.nameOf(groups.size === 1 ? folder?.parent : folder) || this.nameOf(folder),
        fixes: members.flatMap((placemark) => this.fixesOf(placemark, 'point')),
      }))
      .filter(({ fixes }) => fixes.length > 1);
  }

  /**
   * KML ignores the altitudes of what it clamps to the ground, but many programs write true ones
   * there.
   */
  reportClamped(lines: Line[]): void {
    const fix = lines.flatMap(({ fixes }) => fixes).find((each) => this.clamped.has(each));
    if (!fix) return;
    const mode = this.clamped.get(fix) ?? 'clampToGround, the default where none is given';
    this.context.assume(
      'datum',
      `The altitude mode is ${mode}, so the altitudes mean nothing in KML. They were taken to be above sea level all the same.`,
      'ground or ellipsoid',
    );
  }

  private nameOf(folder: XmlElement | undefined): string {
    return this.folderNames.get(folder) ?? '';
  }

  private fixOf([lon, lat = '', altitude = '']: string[], line: number): RawFix {
    const [lonDeg, latDeg] = [readNumber(lon), readNumber(lat)];
    return this.context.counted({
      utcMs: NaN,
      latDeg,
      lonDeg,
      altitude: readNumber(altitude),
      line,
    });
  }

  private fixesOf(placemark: Placemark, kind: string): RawFix[] {
    const { context } = this;
    const fixes: RawFix[] = [];
    for (const shape of placemark.shapes.filter((each) => each.kind === kind)) {
      const { timesMs } = shape;
      const mode = shape.altitudeMode ?? placemark.altitudeMode;
      if (kind === 'track' && timesMs.length !== shape.fixes.length) {
        context.warnings.push(
          'A gx:Track has not as many times as positions; they were paired from its start.',
        );
      }
      shape.fixes.forEach((fix, i) => {
        fix.utcMs = kind === 'point' ? placemark.utcMs : (timesMs.at(i) ?? NaN);
        fix.isAboveGround = /relative/i.test(mode ?? '');
        fixes.push(fix);
      });
      const raised = shape.fixes.find(({ altitude }) => altitude);
      if (raised && /^(?:$|clamp)/i.test(mode ?? '')) {
        this.clamped.set(raised, mode && tidyName(mode));
      }
    }
    if (kind === 'linestring' && fixes.length > 1) this.spreadOverSpan(fixes, placemark);
    return fixes;
  }

  /**
   * A line's TimeSpan gives the times of its ends, and those between are interpolated by distance.
   * That is not done if the user gave a speed, which asks for a route, or for a solution, whose
   * times must be recorded ones.
   */
  private spreadOverSpan(fixes: RawFix[], { utcMs: beginMs, endMs }: Placemark): void {
    const { options, warnings, isSolution } = this.context;
    if (fixes.length === 2) {
      [fixes[0].utcMs, fixes[1].utcMs] = [beginMs, endMs];
      return;
    }
    const spanS = (endMs - beginMs) / 1000;
    if (Number.isNaN(spanS) || options.speedMps !== undefined || isSolution) return;
    const positioned = fixes.filter(({ latDeg, lonDeg }) => !Number.isNaN(latDeg + lonDeg));
    const alongM = distancesAlongM(
      pointsOf(
        positioned.map(({ latDeg }) => latDeg),
        positioned.map(({ lonDeg }) => lonDeg),
      ),
    );
    const lengthM = alongM.at(-1) ?? 0;
    if (spanS <= 0 || spanS > LIMITS.trackDurationS || lengthM / spanS < MIN_SPEED_MPS) {
      warnings.push('A line’s TimeSpan cannot be the time that it took to fly, and was not used.');
      return;
    }
    positioned.forEach((fix, i) => {
      fix.utcMs = beginMs + Math.round((1000 * spanS * alongM[i]) / lengthM);
    });
    warnings.push(
      'A line has times only for its ends, so it was flown at a steady speed between them.',
    );
  }
}
