import type { RecordedTrack } from '@shared/tracks/trackFile';
import type { Datum } from '@shared/tracks/trackOptions';
import { readNumber } from '../text/numbers';
import { walkXml, type XmlElement, type XmlVisitor } from '../text/xml';
import type { RawFix, ReadContext, ReadTracks } from './context';
import { chainLines, type Line } from './lines';
import { TimeReader } from './timeReader';

/** These sites write the pressure altitudes of ADS-B, though they label them absolute. */
const ADSB_SITES = /flightradar24|flightaware|adsbexchange/i;
const SHAPES = ['track', 'linestring', 'point'];

interface Shape {
  kind: string;
  timesMs: number[];
  fixes: RawFix[];
  isAboveGround?: boolean;
}

interface Placemark {
  name: string;
  utcMs: number;
  endMs: number;
  isAboveGround?: boolean;
  shapes: Shape[];
  folder: XmlElement | undefined;
}

/** Each placemark with gx:Tracks is a track, and so are the timed points of each folder. */
export function readKml(text: string, context: ReadContext): ReadTracks {
  const visitor = new KmlVisitor(context);
  context.warnings.push(...walkXml(text, context.fileName, visitor));
  context.reading.altitudeField = 'coordinates';
  const datum: Datum = ADSB_SITES.test(text.slice(0, 20_000)) ? 'pressure' : 'sea-level';
  const tracksOf = (lines: Line[]): RecordedTrack[] =>
    lines.flatMap(({ name, fixes }) => context.trackOf(name, fixes, datum));

  const tracks = visitor.linesOf('track');
  const flights = [
    ...tracks,
    ...visitor.pointSeries().filter((series) => !repeatsAny(series, tracks)),
  ];
  // Line strings beside timed fixes only draw the same path again.
  const lines = flights.length > 0 ? flights : chainLines(visitor.linesOf('linestring'));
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
      return;
    }
    const shape = SHAPES.includes(owner) ? placemark.shapes.at(-1) : undefined;
    if (name === 'placemark') {
      this.placemark = undefined;
    } else if (name === 'name' && owner === 'placemark') {
      placemark.name = text.trim();
    } else if (name === 'altitudemode' && (shape || owner === 'multitrack')) {
      (shape ?? placemark).isAboveGround = /relative/i.test(text);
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
      for (const [tuple] of text.replace(/\s+/g, ' ').replace(/ ?, ?/g, ',').matchAll(/\S+/g)) {
        shape.fixes.push(this.fixOf(tuple.split(','), line));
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

  /** Points that are alone in their folders are taken together. */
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
      if (kind === 'track' && timesMs.length !== shape.fixes.length) {
        context.warnings.push(
          'A gx:Track has not as many times as places; they were paired from its start.',
        );
      }
      shape.fixes.forEach((fix, i) => {
        fix.utcMs = kind === 'point' ? placemark.utcMs : (timesMs.at(i) ?? NaN);
        // A leg between two fixes may have their times as its span.
        if (kind === 'linestring' && shape.fixes.length === 2) {
          fix.utcMs = i === 0 ? placemark.utcMs : placemark.endMs;
        }
        fix.isAboveGround = shape.isAboveGround ?? placemark.isAboveGround;
        fixes.push(fix);
      });
    }
    return fixes;
  }
}
