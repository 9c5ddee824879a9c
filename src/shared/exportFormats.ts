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
