import { InputError, quote } from '@shared/errors';
import {
  EXPORT_FORMAT_NAMES,
  EXPORT_FORMATS,
  parseFormat,
  type ExportFormatName,
} from '@shared/exportFormats';
import type { OpenRun } from '@shared/run/summary';
import { TRUTH } from '../analysis/editRun';
import { writeCsv } from './exports/csv';
import { writeCzml } from './exports/czml';
import type { TrackExport } from './exports/fixes';
import { writeGeoJson } from './exports/geojson';
import { writeGpx } from './exports/gpx';
import { writeKml } from './exports/kml';
import { writeNmea } from './exports/nmea';
import { writePos } from './exports/pos';
import { zipOf, writeRinex, type Bundle } from './exports/rinex';
import { writeReport } from './report/report';
import { writeRunFile } from './run/runFile';

type Content = string | Uint8Array<ArrayBuffer>;
type Writer = [
  mediaType: string,
  write: (subject: TrackExport, askedFilter?: string) => Content | Bundle,
];

const WRITERS: Record<ExportFormatName, Writer> = {
  csv: ['text/csv; charset=utf-8', ({ run, solution }) => writeCsv(run, solution)],
  geojson: ['application/geo+json', writeGeoJson],
  kml: ['application/vnd.google-earth.kml+xml', writeKml],
  gpx: ['application/gpx+xml', writeGpx],
  czml: ['application/json', writeCzml],
  nmea: ['text/plain; charset=us-ascii', writeNmea],
  pos: ['text/plain; charset=us-ascii', writePos],
  html: ['text/html; charset=utf-8', writeReport],
  rinex: ['application/zip', writeRinex],
  run: ['application/octet-stream', (open) => writeRunFile(open)],
};

export interface ExportedFile {
  /** It is made of the run's id, and of the letters, digits and dots of the solution's name. */
  fileName: string;
  mediaType: string;
  content: Content;
  /** What `content` is a zip of, if the format has several files. */
  bundle?: Bundle;
  /** The name of the one solution that it holds, or else null. */
  filter: string | null;
}

export function parseExportFormat(text: string | undefined): ExportFormatName {
  return parseFormat(EXPORT_FORMAT_NAMES, text);
}

/** A format that holds one solution takes that of `askedFilter`, or else the run's first. */
export function exportRun(
  open: OpenRun,
  format: ExportFormatName,
  askedFilter?: string,
): ExportedFile {
  const { id } = open.summary;
  const { solutions } = open.run;
  const { extension, scope } = EXPORT_FORMATS[format];
  if ((scope === 'all' || scope === 'none') && askedFilter !== undefined) {
    const held = scope === 'all' ? 'every' : 'no';
    throw new InputError(`format ${format} holds ${held} solution, and takes no filter`);
  }
  const takesAny = askedFilter === undefined || (format === 'pos' && askedFilter === TRUTH);
  const solution = solutions.find((each) => takesAny || each.name === askedFilter);
  if (!solution) {
    const filters = solutions.map((each) => each.name).join(' or ');
    throw new InputError(
      `filter must be one that run ${id} has (${filters}); got ${quote(askedFilter)}`,
    );
  }

  const filter = askedFilter ?? (scope === 'one' ? solution.name : null);
  const suffix = filter === null ? '' : `-${filter.replace(/[^\w.]+/g, '-')}`;
  const [mediaType, write] = WRITERS[format];
  const written = write({ ...open, solution }, askedFilter);
  const stem = `run-${id}${suffix}`;
  const file = { fileName: `${stem}.${extension}`, mediaType, filter };
  return typeof written === 'object' && 'parts' in written
    ? { ...file, content: zipOf(written, stem), bundle: written }
    : { ...file, content: written };
}
