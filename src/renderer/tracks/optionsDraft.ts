import { trackOptionsSchema, type TrackOptions } from '@shared/tracks/trackOptions';
import { OPTION_LABELS } from '../ui/flags';

/**
 * These are the options for reading a track while they are being typed, so a number may still be
 * text.
 */
export type OptionsDraft = Omit<TrackOptions, 'groundM' | 'speedMps'> &
  Partial<Record<'groundM' | 'speedMps', number | string>>;

/** Says what is wrong with the options as they are typed, if anything is. */
export function optionsProblem(options: OptionsDraft): string | undefined {
  const wrong = trackOptionsSchema.safeParse(options).error?.issues[0];
  return wrong && `${OPTION_LABELS[wrong.path[0] as keyof TrackOptions]} ${wrong.message}.`;
}
