import { Plus, X } from 'lucide-react';
import type { ReactElement } from 'react';
import { counted, duration } from '@shared/format';
import { utcText } from '@shared/time/utc';
import { removeRinexFile, setTruthFile, type RinexFile } from '../files/openedFiles';
import { chooseAndOpenFiles } from '../files/openFiles';
import { useNotice } from '../state/notices';
import { summaryLine } from '../tracks/findings';
import type { OptionsDraft } from '../tracks/optionsDraft';
import { ReadingDetails, useTrackReading } from '../tracks/TrackReading';
import { IconButton } from '../ui/buttons';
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
  const choose = async (): Promise<void> => setTruthFile((await chooseFiles()).at(0) ?? null);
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

interface TruthFileProps {
  file: File;
  options: OptionsDraft;
  onChange: (options: OptionsDraft) => void;
}

/** Shows a reference track with what was assumed in reading it, and takes corrections. */
export function TruthFileFields({ file, options, onChange }: TruthFileProps): ReactElement {
  const { report, problem } = useTrackReading(file, options);
  return (
    <div className="truth-file">
      <div className="solve-row">
        <div>
          <b>{file.name}</b>
          {problem ? (
            <p className="problem">{problem}</p>
          ) : (
            <p className="muted">{report ? summaryLine(report) : 'Reading…'}</p>
          )}
        </div>
        <IconButton icon={X} label={`Remove ${file.name}`} onClick={() => setTruthFile(null)} />
      </div>
      {report && <ReadingDetails report={report} options={options} onChange={onChange} />}
    </div>
  );
}
