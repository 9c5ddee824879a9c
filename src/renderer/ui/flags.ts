/** The server's messages name flags of the command line, where the window has labelled controls. */
import { TRACK_FLAGS, type TrackOptions } from '@shared/tracks/trackOptions';

export const OPTION_LABELS: Record<keyof TrackOptions, string> = {
  sheet: 'Sheet',
  track: 'Flight',
  columns: 'Columns',
  altitudeUnit: 'Altitude unit',
  datum: 'Altitude datum',
  geoid: 'Geoid separation',
  timeZone: 'Time zone',
  dateOrder: 'Dates',
  date: 'Date',
  rollovers: 'GPS week rollover',
  groundM: 'Ground at the start, m',
  speedMps: 'Speed, m/s',
};

/**
 * The window has a control for each flag, so this takes the advice to give a flag out of a message.
 */
export function withoutFlags(message: string): string {
  return message
    .replace(/; choose one with --track.*/, '. Choose one.')
    .replace(/; (?:check )?--.*|; if [^;]*, give --.*/, '.')
    .replace(/ (?:(?:If|For) [^.]*, give|Give) --.*| \(--\w+\)/, '')
    .replace(/; the columns are .*/, '.')
    .replace(/(?<=settles this, so )--[\w-]+/, labelOf);
}

function labelOf(flag: string): string {
  const options = Object.keys(TRACK_FLAGS) as (keyof TrackOptions)[];
  const option = options.find((each) => TRACK_FLAGS[each] === flag);
  return option ? `“${OPTION_LABELS[option]}”` : flag;
}
