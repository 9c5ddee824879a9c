/** `scope` says what a file holds: one solution, those that are asked for, or the whole run. */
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
  html: { extension: 'html', scope: 'some', description: 'A report with plots and tables' },
  run: { extension: 'pelorus', scope: 'all', description: 'Everything, to import elsewhere' },
} as const;

export type ExportFormatName = keyof typeof EXPORT_FORMATS;

export const EXPORT_FORMAT_NAMES = Object.keys(EXPORT_FORMATS) as ExportFormatName[];
