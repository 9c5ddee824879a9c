import { Plus, X } from 'lucide-react';
import { useMemo, type ReactElement } from 'react';
import { counted, duration } from '@shared/format';
import { utcText } from '@shared/time/utc';
import { chooseAndOpenFiles } from '../files/openFiles';
import { useNotice } from '../state/notices';
import {
  removeRinexFile,
  setTruthFile,
  type RinexFile,
  type TruthFile,
} from '../files/openedFiles';
import { IconButton } from '../ui/IconButton';
import '../tracks/tracks.css';
import { FILE_KIND_NAMES } from '@shared/fileReport';
import { trackOptionsSchema } from '@shared/tracks/trackOptions';
import { api } from '../api/client';
import { useAnswer } from '../api/useAnswer';
import { summaryLine, withoutFlags } from '../tracks/findings';
import { ReadingFields } from '../tracks/ReadingFields';
import { chooseFiles } from '../ui/files';

function describe({ report }: RinexFile): string {
  const satellites = counted(report.satellites.length, 'GPS satellite');
  if (report.kind !== 'observations') return `Navigation · ${satellites}`;
  const { epochs, first, last, hasDoppler } = report;
  const facts = ['Observations', hasDoppler ? satellites : `${satellites}, no Doppler`];
  if (first && last) {
    const [firstMs, lastMs] = [Date.parse(first), Date.parse(last)];
    const span = duration((lastMs - firstMs) / 1000);
    facts.push(`${counted(epochs, 'epoch')} over ${span} from ${utcText(firstMs)}`);
  }
  return facts.join(' · ');
}

/** Lists the files to be solved, and says what each holds. */
export function RinexList({ files }: { files: RinexFile[] }): ReactElement {
  // The window's own notice is behind the dialog.
  const { notice } = useNotice();
  return (
    <div className="rinex-files">
      <ul aria-label="Files">
        {files.map((each) => (
          <li key={`${each.file.size} ${each.file.name}`}>
            <div>
              <b>{each.file.name}</b>
              <p className="muted">{describe(each)}</p>
            </div>
            <IconButton
              icon={X}
              label={`Remove ${each.file.name}`}
              onClick={() => removeRinexFile(each)}
            />
          </li>
        ))}
      </ul>
      <div className="solve-row">
        <button type="button" className="button" onClick={chooseAndOpenFiles}>
          <Plus size={14} aria-hidden />
          Add files…
        </button>
        <p role="status" className={notice?.isFailure ? 'problem' : 'muted'}>
          {notice?.isFailure || notice?.isLasting
            ? notice.text
            : 'or drop them here: RINEX, plain or compressed'}
        </p>
      </div>
    </div>
  );
}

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
