import { Plus, X } from 'lucide-react';
import type { ReactElement } from 'react';
import { counted, duration } from '@shared/format';
import { utcText } from '@shared/time/utc';
import { chooseAndOpenFiles } from '../files/openFiles';
import { useNotice } from '../state/notices';
import { removeRinexFile, type RinexFile } from '../state/solveFiles';
import { IconButton } from '../ui/IconButton';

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

/** The files to be solved, each with what it is. */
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
