/**
 * A dialect is the table that one program writes. It supplies the unit or datum that the headings
 * leave out.
 */
import type { AltitudeUnit, Datum } from '@shared/tracks/trackOptions';
import type { Heading } from './headings';

export interface Dialect {
  name: string;
  /** A table is of this dialect if it has headings with all these keys. */
  keys: string[];
  altitudeUnit?: AltitudeUnit;
  datum?: Datum;
  /**
   * If its latitudes and longitudes are whole numbers, they are in 10⁻⁷°, and its altitudes in
   * millimetres.
   */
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
  // A table with GPS weeks is a surveyor's, whose heights are ellipsoidal.
  { name: 'GPS time', keys: ['gpsweek', 'height'], datum: 'ellipsoid' },
];

export function dialectOf(headings: Heading[]): Dialect | undefined {
  const present = new Set(headings.map(({ key }) => key));
  return DIALECTS.find(({ keys }) => keys.every((key) => present.has(key)));
}
