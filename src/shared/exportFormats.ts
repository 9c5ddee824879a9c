import { InputError, quote } from './errors';

/** `scope` says which solutions a file holds: one, those that are asked for, all, or none. */
export const EXPORT_FORMATS = {
  csv: { extension: 'csv', scope: 'one', description: 'A table with a row for each epoch' },
  geojson: {
    extension: 'geojson',
    scope: 'one',
    description: 'Estimated and true tracks, for GIS',
  },
  kml: { extension: 'kml', scope: 'one', description: 'A timed track, for Google Earth' },
  gpx: { extension: 'gpx', scope: 'one', description: 'A track with DOPs' },
  czml: { extension: 'czml', scope: 'one', description: 'An animation, for Cesium' },
  nmea: { extension: 'nmea', scope: 'one', description: 'What a receiver would send, with DOPs' },
  pos: { extension: 'pos', scope: 'one', description: 'Positions and their σ, for RTKLIB' },
  html: { extension: 'html', scope: 'some', description: 'A report with plots and tables' },
  rinex: {
    extension: 'zip',
    scope: 'none',
    description: 'The simulated measurements, for other software',
  },
  run: { extension: 'pelorus', scope: 'all', description: 'Everything, to import elsewhere' },
} as const;

export type ExportFormatName = keyof typeof EXPORT_FORMATS;

export const EXPORT_FORMAT_NAMES = Object.keys(EXPORT_FORMATS) as ExportFormatName[];

export const EXPERIMENT_EXPORT_FORMATS = {
  csv: { extension: 'csv', description: 'A table of the results, for a spreadsheet' },
  json: { extension: 'json', description: 'Every result, as the commands print it' },
} as const;

export type ExperimentExportFormatName = keyof typeof EXPERIMENT_EXPORT_FORMATS;

export const EXPERIMENT_EXPORT_FORMAT_NAMES = Object.keys(
  EXPERIMENT_EXPORT_FORMATS,
) as ExperimentExportFormatName[];

/** Finds `text` among `names`, whether it is in upper or lower case. */
export function parseFormat<Name extends string>(names: Name[], text: string | undefined): Name {
  const format = names.find((name) => name === text?.toLowerCase());
  if (format) return format;
  throw new InputError(`format must be one of ${names.join(', ')}; got ${quote(text)}`);
}
