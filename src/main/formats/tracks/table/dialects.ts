/** Programs whose tables leave their unit or datum unsaid. */
import type { AltitudeUnit, Datum } from '@shared/tracks/trackOptions';
import type { Heading } from './headings';

export interface Dialect {
  name: string;
  /** Headings that it always has. */
  keys: string[];
  altitudeUnit?: AltitudeUnit;
  datum?: Datum;
  /** Where its places are whole numbers, they are steps of 10⁻⁷°, and its altitudes millimetres. */
  hasRawIntegers?: true;
  hasFitTimes?: true;
}

const DIALECTS: Dialect[] = [
  {
    name: 'Flightradar24',
    keys: ['callsign', 'position', 'altitude', 'direction'],
    altitudeUnit: 'ft',
    datum: 'pressure',
  },
  { name: 'OpenSky', keys: ['icao24', 'baroaltitude', 'vertrate'], altitudeUnit: 'm' },
  { name: 'Garmin G1000', keys: ['lcltime', 'altmsl'], altitudeUnit: 'ft' },
  { name: 'Garmin G3X', keys: ['lcltime', 'altp'], altitudeUnit: 'ft' },
  {
    name: 'ForeFlight',
    keys: ['timestamp', 'altitude', 'course', 'bank', 'pitch'],
    altitudeUnit: 'ft',
  },
  { name: 'Airdata', keys: ['heightabovetakeoff', 'altitudeabovesealevel'] },
  { name: 'DJI', keys: ['osdlatitude', 'osdheight'] },
  { name: 'Pelorus', keys: ['height', 'sigmanorth', 'gdop'], datum: 'ellipsoid' },
  {
    name: 'PX4',
    keys: ['lat', 'alt', 'altellipsoid', 'eph'],
    altitudeUnit: 'm',
    hasRawIntegers: true,
  },
  { name: 'PX4', keys: ['timeutc', 'lat', 'alt', 'altellipsoid'], hasRawIntegers: true },
  { name: 'MAVLink', keys: ['lat', 'alt', 'eph', 'fixtype'], hasRawIntegers: true },
  { name: 'MAVLink', keys: ['lat', 'alt', 'relativealt', 'hdg'], hasRawIntegers: true },
  { name: 'u-blox', keys: ['lat', 'hmsl', 'hacc'], hasRawIntegers: true },
  { name: 'Garmin FIT', keys: ['positionlat', 'positionlong'], hasFitTimes: true },
  // Surveyors' tables.
  { name: 'GPS time', keys: ['gpsweek', 'height'], datum: 'ellipsoid' },
];

export function dialectOf(headings: Heading[]): Dialect | undefined {
  const present = new Set(headings.map(({ key }) => key));
  return DIALECTS.find(({ keys }) => keys.every((key) => present.has(key)));
}
