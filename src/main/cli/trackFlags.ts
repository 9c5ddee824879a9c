import type { Command } from 'commander';
import { InputError, quote } from '@shared/errors';
import { parseInput } from '@shared/fields';
import { numberOrText } from '@shared/numbers';
import {
  COLUMN_ROLES,
  DATUMS,
  TRACK_FLAGS,
  trackOptionsSchema,
  type TrackOptions,
} from '@shared/tracks/trackOptions';
import { collect } from './options';

export interface TrackFlags {
  sheet?: string;
  track?: string;
  column?: string[];
  altitudeUnit?: string;
  datum?: string;
  geoid?: string;
  timeZone?: string;
  dateOrder?: string;
  date?: string;
  rollovers?: string;
  ground?: string;
  speed?: string;
}

export function withTrackFlags(command: Command): Command {
  return command
    .optionsGroup('For a track file:')
    .option('--sheet <NAME|N>', 'which sheet of a workbook')
    .option('--track <NAME|N>', 'which flight, if it has several')
    .option(
      '--column <ROLE=HEADING>',
      `the column, or none, for ${COLUMN_ROLES.join(', ')}; repeatable`,
      collect,
    )
    .option('--altitude-unit <m|ft>', 'the unit of its altitudes; km, cm and mm are taken too')
    .option('--datum <DATUM>', `what they are measured from: ${DATUMS.join(', ')}`)
    .option('--geoid <file|egm96>', 'whose geoid separation to use, if it has its own')
    .option('--time-zone <ZONE>', 'of times that name none, such as +02:00 or Europe/Paris')
    .option('--date-order <dmy|mdy|ymd>', 'the order of day, month and year')
    .option('--date <YYYY-MM-DD>', 'the day of the first fix, if it has only times of day')
    .option('--rollovers <N>', 'add N times 1024 weeks to its dates, for missed GPS week rollovers')
    .option('--ground <METRES>', 'the elevation of the ground at the start')
    .option('--speed <M/S>', 'the speed along a route that has no times')
    .optionsGroup('Options:');
}

export function trackOptionsOf(flags: TrackFlags): TrackOptions {
  const { sheet, track, altitudeUnit, datum, geoid, timeZone, dateOrder, date } = flags;
  const { column, rollovers, ground, speed } = flags;
  const given: Record<keyof TrackOptions, unknown> = {
    sheet,
    track,
    altitudeUnit,
    datum,
    geoid,
    timeZone,
    dateOrder,
    date,
    columns: column && Object.fromEntries(column.map(splitColumn)),
    rollovers: rollovers && numberOrText(rollovers),
    groundM: ground && numberOrText(ground),
    speedMps: speed && numberOrText(speed),
  };
  const names = (Object.keys(given) as (keyof TrackOptions)[]).filter(
    (name) => given[name] !== undefined,
  );
  return Object.fromEntries(
    names.map((name) => [
      name,
      parseInput(trackOptionsSchema.shape[name], given[name], TRACK_FLAGS[name]),
    ]),
  );
}

function splitColumn(text: string): [role: string, heading: string] {
  const [role, ...rest] = text.split('=');
  if (rest.length > 0 && COLUMN_ROLES.some((each) => each === role)) return [role, rest.join('=')];
  throw new InputError(
    `--column must be ROLE=HEADING, with one of ${COLUMN_ROLES.join(', ')}; got ${quote(text)}`,
  );
}
