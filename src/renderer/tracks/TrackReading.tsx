/**
 * A file that is taken as it is, as a truth or a solution: how it reads, and the way to correct
 * that.
 */
import './tracks.css';
import { useMemo, type ReactElement } from 'react';
import { FILE_KIND_NAMES, type TrackReport } from '@shared/fileReport';
import { trackOptionsSchema } from '@shared/tracks/trackOptions';
import { api } from '../api/client';
import { useAnswer } from '../api/useAnswer';
import { withoutFlags } from '../ui/flags';
import type { OptionsDraft } from './optionsDraft';
import { ReadingFields } from './ReadingFields';

export const NO_CORRECTIONS: OptionsDraft = {};

interface TrackReading {
  /** It is the latest that could be read, and may be of earlier options. */
  report: TrackReport | undefined;
  problem: string | null;
  isPending: boolean;
}

/**
 * Reads the file again after each correction. `first` is how it reads with none, if that is known.
 */
export function useTrackReading(
  file: File,
  options: OptionsDraft,
  first?: TrackReport,
): TrackReading {
  const question = useMemo(() => {
    const { data: checked } = trackOptionsSchema.safeParse(options);
    if (!checked || (first && options === NO_CORRECTIONS)) return null;
    return (signal: AbortSignal) => api.readFile(file, checked, signal);
  }, [file, options, first]);
  const { data: report = first, failure, isPending } = useAnswer(question);
  if (report && report.kind !== 'track') {
    const problem = `It is ${FILE_KIND_NAMES[report.kind]}, not a track.`;
    return { report: undefined, problem, isPending };
  }
  return { report, problem: failure && withoutFlags(failure), isPending };
}

interface ReadingDetailsProps {
  report: TrackReport;
  options: OptionsDraft;
  onChange: (options: OptionsDraft) => void;
}

/** Lists what was assumed and what was left out, above the fields that correct it. */
export function ReadingDetails({ report, options, onChange }: ReadingDetailsProps): ReactElement {
  const assumptions = report.doubts.map(({ message }) => message);
  return (
    <div className="reading-details">
      <ul aria-label="Assumptions and omissions">
        {[...new Set([...assumptions, ...report.warnings])].map((message) => (
          <li key={message} className={assumptions.includes(message) ? 'warning' : 'muted'}>
            {withoutFlags(message)}
          </li>
        ))}
      </ul>
      <ReadingFields isTruth report={report} options={options} onChange={onChange} />
    </div>
  );
}
