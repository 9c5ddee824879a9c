/**
 * Works out what each column of a table holds from its heading, and in which time zone, unit and
 * datum.
 */
import { InputError, quote } from '@shared/errors';
import { fixedOffsetMs } from '@shared/time/timeZones';
import {
  COLUMN_ROLES,
  type ColumnRole,
  type TrackOptions,
  type AltitudeUnit,
  type Datum,
} from '@shared/tracks/trackOptions';

/**
 * A role is what a column holds. The user can assign a `ColumnRole`, and the others are only
 * detected.
 */
export type Role =
  | ColumnRole
  | 'separation'
  | 'ellipsoidal'
  | 'otherTime'
  | 'callsign'
  | 'offset'
  | 'elapsed'
  | 'gpsWeek'
  | 'gpsSeconds'
  | 'year'
  | 'month'
  | 'day'
  | 'hour'
  | 'minute'
  | 'second';
export type Roles = Partial<Record<Role, number>>;

export interface Heading {
  text: string;
  /** The key is the text in lower case, with only its letters and digits, and without its unit. */
  key: string;
  /** The words of the heading, and of any row of units or of longer names beside it. */
  words: string[];
}

export interface Column {
  heading: Heading;
  cells: string[];
}

const UNIT_WORDS = new Set(
  'm metres meters metre meter mt ft feet deg degrees degree dd rad radians e7 wgs84 ms millisecond milliseconds us usec s sec seconds n e w km cm mm millimetres millimeters centimetres centimeters'.split(
    ' ',
  ),
);

function wordsOf(text: string): string[] {
  const plain = text.slice(0, 200).normalize('NFD').replace(/\p{M}/gu, '');
  return (
    plain
      .replace(/(?<=[a-z])(?=[A-Z])/g, ' ')
      .toLowerCase()
      .match(/[a-z\d]+/g) ?? []
  );
}

export function headingOf(text: string, neighbours: string[] = []): Heading {
  const own = wordsOf(text.slice(0, 200).replace(/[([].*/s, ''));
  const key = own.filter((word, i) => i === 0 || !UNIT_WORDS.has(word)).join('');
  return { text, key, words: [text, ...neighbours].flatMap(wordsOf) };
}

const SOURCE = '(?:osd|gps|gnss|aircraft|drone|pos|position|location)?';
const ALTITUDE =
  '(?:alt|altitude|height|hgt|elevation|elev|ele|hoehe|hohe|altitud|altura|altitudine|hoogte)';
/** A column with one of these keys has a latitude and a longitude in each cell. */
const PAIR = 'pos|position|coordinates?|coords?|latlo?ng?|lo?ng?lat|location|gps|wkt|geometry';
const SEA = '(?:a?msl|asl|(?:above)?(?:mean)?sealevel)';

/** These are the patterns of the keys that stand for each role, the best first. */
const KEYS: Record<Exclude<Role, 'otherTime'>, string[]> = {
  lat: [`${SOURCE}(?:lat|latitude|latitud|latitudine|breite|breitengrad)`, PAIR],
  lon: [`${SOURCE}(?:lon|long|lng|longitude|longitud|longitudine|laenge|lange|langengrad)`],
  altitude: [
    `(?:${ALTITUDE}|h)${SEA}|${SEA}${ALTITUDE}?`,
    // DJI's "altitude" is barometric and has an arbitrary zero, so its height above take-off comes
    // first.
    'osdheight',
    'alt|altitude|enhancedaltitude',
    `${SOURCE}${ALTITUDE}(?:gps|gnss)?`,
    'baroalt(?:itude)?',
    'geoalt(?:itude)?',
    `(?:ellipsoid(?:al)?|pressure|baro|barometric)${ALTITUDE}|${ALTITUDE}(?:ellipsoid|hae|baro|b|p|ind)|hae`,
    `${ALTITUDE}(?:agl|above(?:ground|takeoff|home))|rel(?:ative)?${ALTITUDE}|agl`,
    'feet|ft|metres|meters|h|z|fl|flightlevel',
  ],
  time: [
    'lcltime|timeutc',
    '(?:utc|gmt|iso|gps)?(?:datetime|timestamp)(?:utc|gmt|iso)?|customupdatetime',
    '(?:utc|gmt|iso|zulu|unix|epoch)(?:time)?|time(?:gmt|unix)|(?:time)?gpst',
    '(?:gps|gnss|local)?time(?:local)?|localdatetime|when|zeit|uhrzeit|zeitstempel|heure|hora|ora|tijd',
    't|ts|elapsed(?:time)?|seconds|secs?',
  ],
  date: ['(?:lcl|local|utc|gps|custom)?date(?:utc|local)?|datum|fecha|data'],
  flight: [
    'flightid|track(?:id|name|fid)',
    'icao(?:24)?|hex(?:ident)?',
    'registration|reg|tail(?:number)?|(?:aircraft|device|vehicle|drone)(?:id)?|flight(?:number|no)?|callsign|ident',
    'id',
  ],
  separation: [
    'geoid(?:al)?(?:sep|separation|height|undulation)?|heightofgeoid|undulation|separation|sep',
  ],
  ellipsoidal: [
    `ell(?:ipsoid(?:al)?)?${ALTITUDE}|(?:${ALTITUDE}|h)(?:above)?(?:ell(?:ipsoid(?:al)?)?|hae)|hae`,
  ],
  callsign: ['callsign'],
  offset: ['utc(?:ofst|offset)'],
  elapsed: ['time|t|elapsed(?:time)?|osdflytime'],
  gpsWeek: ['(?:gps)?week|gwk'],
  gpsSeconds: ['(?:gps)?(?:tow|sow|(?:time|seconds)ofweek)|gms'],
  year: ['year'],
  month: ['month'],
  day: ['day'],
  hour: ['hours?'],
  minute: ['min(?:ute)?s?'],
  second: ['sec(?:ond)?s?'],
};

const PATTERNS = Object.entries(KEYS).map(
  ([role, keys]) => [role as Role, keys.map((key) => new RegExp(`^(?:${key})$`))] as const,
);

/**
 * A role gets the column that the user chose, or else the best match among those that `isFilled`
 * allows.
 */
export function rolesOf(
  headings: Heading[],
  chosen: TrackOptions['columns'] = {},
  isFilled: (column: number) => boolean = () => true,
): Roles {
  const roles: Roles = {};
  for (const [role, patterns] of PATTERNS) {
    const matches = patterns.flatMap((pattern) =>
      [...headings.keys()].filter((column) => pattern.test(headings[column].key)),
    );
    roles[role] = matches.find(isFilled);
  }
  const isOneField = (column?: number): boolean =>
    column !== undefined && new RegExp(`^(?:${PAIR})$`).test(headings[column].key);
  if (isOneField(roles.lat)) roles.lon = roles.lat;
  if (roles.lat === undefined && roles.lon === undefined) {
    [roles.lon, roles.lat] = ['x', 'y'].map((axis) => columnNamed(headings, axis));
  }
  for (const role of COLUMN_ROLES) {
    const name = chosen[role];
    if (name !== undefined) roles[role] = columnNamed(headings, name);
  }
  return roles;
}

/** Finds a column by its heading in any letter case, or by its number from 1. */
function columnNamed(headings: Heading[], name: string): number | undefined {
  const named = headings.findIndex(({ text }) => text.toLowerCase() === name.toLowerCase());
  const column = named >= 0 || !/^\d+$/.test(name) ? named : Number(name) - 1;
  return column >= 0 && column < headings.length ? column : undefined;
}

export function checkChosenColumns(
  headings: Heading[],
  chosen: TrackOptions['columns'] = {},
): void {
  for (const [role, name] of Object.entries(chosen)) {
    if (name.toLowerCase() === 'none' || columnNamed(headings, name) !== undefined) continue;
    throw new InputError(
      `--column ${role}: there is no column ${quote(name)}; ${headingList(headings)}`,
    );
  }
}

const MAX_LISTED = 20;

export function headingList(headings: Heading[]): string {
  const shown = headings.slice(0, MAX_LISTED).map(({ text }) => quote(text));
  const more = headings.length > MAX_LISTED ? `, and ${headings.length - MAX_LISTED} more` : '';
  return `the columns are ${shown.join(', ')}${more}`;
}

export function says({ words }: Heading, ...wanted: string[]): boolean {
  return words.some((word) => wanted.includes(word));
}

/** Gives the time zone that a heading names, such as "UTC", "+2" or "pst". */
export function zoneOf(heading: Heading): string | undefined {
  const offset = /(?:UTC|GMT) ?([+−-]\d\d?(?::?\d\d)?)/i.exec(heading.text.slice(0, 200));
  if (offset) return offset[1];
  if (says(heading, 'utc', 'gmt', 'zulu', 'z')) return 'UTC';
  return heading.words.find((word) => /^[a-z]+t$/.test(word) && !Number.isNaN(fixedOffsetMs(word)));
}

/** A flight level is a hundred feet. */
export function isFlightLevel(heading: Heading): boolean {
  return /^(?:fl|flightlevel)$/.test(heading.key);
}

export function statedUnit(heading: Heading): AltitudeUnit | undefined {
  if (says(heading, 'km', 'kilometres', 'kilometers')) return 'km';
  if (says(heading, 'cm', 'centimetres', 'centimeters')) return 'cm';
  if (says(heading, 'mm', 'millimetres', 'millimeters')) return 'mm';
  if (isFlightLevel(heading)) return 'ft';
  if (says(heading, 'ft', 'feet', 'foot', 'fuss', 'pieds')) return 'ft';
  return says(heading, 'm', 'mt', 'metres', 'meters', 'metre', 'meter') ? 'm' : undefined;
}

export function statedDatum(heading: Heading): Datum | undefined {
  const { key } = heading;
  if (/msl|asl|sealevel/.test(key) || says(heading, 'msl', 'amsl', 'asl')) return 'sea-level';
  if (/agl|above(?:ground|takeoff|home)|^rel|^osdheight/.test(key) || says(heading, 'agl')) {
    return 'ground';
  }
  if (/ellipsoid|hae/.test(key) || says(heading, 'wgs', 'wgs84', 'ellipsoid', 'hae')) {
    return 'ellipsoid';
  }
  return /baro|pressure|^fl|^alt(?:b|p|ind)$/.test(key) ? 'pressure' : undefined;
}
