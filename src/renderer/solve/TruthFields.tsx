import '../tracks/tracks.css';
import { X } from 'lucide-react';
import { useMemo, type ReactElement } from 'react';
import { FILE_KIND_NAMES } from '@shared/fileReport';
import { trackOptionsSchema } from '@shared/tracks/trackOptions';
import { api } from '../api/client';
import { useAnswer } from '../api/useAnswer';
import { setTruthFile, type TruthFile } from '../state/solveFiles';
import { summaryLine, withoutFlags } from '../tracks/findings';
import { ReadingFields } from '../tracks/ReadingFields';
import { chooseFiles } from '../ui/files';
import { IconButton } from '../ui/IconButton';

export function TruthPointField({
  point,
  onChange,
}: {
  point: string;
  onChange: (point: string) => void;
}): ReactElement {
  const choose = async (): Promise<void> => setTruthFile((await chooseFiles()).at(0));
  return (
    <div className="solve-row">
      <input
        className="field"
        aria-label="True point"
        placeholder="Optional: X, Y, Z or latitude, longitude, ellipsoidal height"
        title="ECEF in metres, or degrees and metres above the ellipsoid"
        spellCheck={false}
        autoComplete="off"
        value={point}
        onChange={({ target }) => onChange(target.value)}
      />
      <button type="button" className="button" onClick={() => void choose()}>
        Or a track…
      </button>
    </div>
  );
}

/** A reference track, with the guesses that were made in reading it, and a way to correct them. */
export function TruthFileFields({ file, options }: TruthFile): ReactElement {
  const question = useMemo(() => {
    const { data: checked } = trackOptionsSchema.safeParse(options);
    return checked ? (signal: AbortSignal) => api.readFile(file, checked, signal) : null;
  }, [file, options]);
  const { data: report, failure } = useAnswer(question);
  const track = report?.kind === 'track' ? report : undefined;
  const wrongKind = report && !track && `It is ${FILE_KIND_NAMES[report.kind]}, not a track.`;
  const problem = failure ?? wrongKind;
  return (
    <div className="truth-file">
      <div className="solve-row">
        <div>
          <b>{file.name}</b>
          {problem ? (
            <p className="problem">{withoutFlags(problem)}</p>
          ) : (
            <p className="muted">{track ? summaryLine(track) : 'Reading…'}</p>
          )}
        </div>
        <IconButton
          icon={X}
          label={`Remove ${file.name}`}
          onClick={() => setTruthFile(undefined)}
        />
      </div>
      {track?.doubts.map(({ message }) => (
        <p key={message} className="warning">
          {withoutFlags(message)}
        </p>
      ))}
      {track && (
        <details>
          <summary>How it is read</summary>
          <ReadingFields
            isTruth
            report={track}
            options={options}
            onChange={(changed) => setTruthFile(file, changed)}
          />
        </details>
      )}
    </div>
  );
}
