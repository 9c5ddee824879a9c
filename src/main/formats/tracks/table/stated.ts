/** The zone, the unit and the datum that a heading states. */
import { fixedOffsetMs } from '@shared/time/timeZones';
import type { AltitudeUnit, Datum } from '@shared/tracks/trackOptions';
import { says, type Heading } from './headings';

/** Such as "UTC", "+2" or "pst", from a heading that names one. */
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
