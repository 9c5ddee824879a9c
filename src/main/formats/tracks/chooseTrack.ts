/** Which of a file's flights is meant, and what to tell the user of the choice. */
import { InputError, quote } from '@shared/errors';
import type { TrackSummary } from '@shared/fileReport';
import type { RecordedTrack } from '@shared/tracks/trackFile';
import type { Assumption, TrackOptions } from '@shared/tracks/trackOptions';

/** A flight with this share of a file's fixes is the one that it is about. The rest are scraps. */
const MAIN_SHARE = 0.9;
const MAX_LISTED = 10;

/** The only track, or the one that `--track` names. */
export function chosenTrack(
  tracks: RecordedTrack[],
  fileName: string,
  { track }: TrackOptions,
): RecordedTrack {
  if (tracks.length > 1 && track === undefined) {
    throw new InputError(choicePrompt(tracks, fileName));
  }
  return tracks[askedTrack(tracks, track ?? '1', fileName)];
}

export function choicePrompt(tracks: RecordedTrack[], fileName: string): string {
  return `${fileName} has ${tracks.length} flights; choose one with --track: ${choicesOf(tracks)}`;
}

export function choiceDoubt(tracks: RecordedTrack[], index: number): Assumption {
  const guess = `The file has ${tracks.length} flights, and number ${index + 1}, by far the longest, was taken.`;
  return { option: 'track', message: `${guess} For another, give --track: ${choicesOf(tracks)}.` };
}

/** Its index, or −1 if none stands out. */
export function mainTrack(tracks: TrackSummary[]): number {
  const total = tracks.reduce((sum, { fixes }) => sum + fixes, 0);
  return tracks.findIndex(({ fixes }) => fixes >= MAIN_SHARE * total);
}

/** By its number, its name, or a word of its name. */
export function askedTrack(tracks: RecordedTrack[], asked: string, fileName: string): number {
  if (/^\d+$/.test(asked) && Number(asked) >= 1 && Number(asked) <= tracks.length) {
    return Number(asked) - 1;
  }
  const wanted = asked.toLowerCase();
  const names = tracks.map(({ name }) => name.toLowerCase());
  for (const fits of [
    (name: string) => name === wanted,
    (name: string) => name.split(/[ ()]+/).includes(wanted),
  ]) {
    if (names.filter(fits).length === 1) return names.findIndex(fits);
  }
  throw new InputError(
    `--track must name one flight of ${fileName}: ${choicesOf(tracks)}; got ${quote(asked)}`,
  );
}

function choicesOf(tracks: RecordedTrack[]): string {
  const shown = tracks.slice(0, MAX_LISTED).map(({ name }, i) => `${i + 1} for ${quote(name)}`);
  return [
    ...shown,
    ...(tracks.length > MAX_LISTED ? ['and more that "pelorus inspect" lists'] : []),
  ].join(', ');
}
