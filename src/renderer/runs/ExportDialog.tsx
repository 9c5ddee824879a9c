import { Download } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import { EXPORT_FORMAT_NAMES, EXPORT_FORMATS, type ExportFormatName } from '@shared/exportFormats';
import type { RunSummary } from '@shared/run/summary';
import { api } from '../api/client';
import { closeDialog } from '../state/dialogs';
import { Dialog, Footer } from '../ui/Dialog';

export function ExportDialog({ run }: { run: RunSummary }): ReactElement {
  const [filter, setFilter] = useState(run.solutions[0].filter);
  const holdsOne = (format: ExportFormatName): boolean => EXPORT_FORMATS[format].scope === 'one';
  // Real measurements came as RINEX.
  const offered = EXPORT_FORMAT_NAMES.filter((format) => format !== 'rinex' || run.seed !== null);
  const links = (formats: ExportFormatName[]): ReactElement => (
    <ul className="action-list">
      {formats.map((format) => (
        <li key={format}>
          {EXPORT_FORMATS[format].description}
          <a
            className="button export-link"
            href={api.exportUrl(run.id, holdsOne(format) ? { format, filter } : { format })}
            download
          >
            <Download size={14} aria-hidden />
            {format}
          </a>
        </li>
      ))}
    </ul>
  );
  return (
    <Dialog title={`Export run ${run.id}`} onDismiss={closeDialog}>
      <label className="export-solution">
        <b>One solution</b>
        <select
          className="field"
          value={filter}
          onChange={(event) => setFilter(event.target.value)}
        >
          {run.solutions.map((each) => (
            <option key={each.filter}>{each.filter}</option>
          ))}
        </select>
      </label>
      {links(offered.filter(holdsOne))}
      <p className="export-solution">
        <b>The whole run</b>
      </p>
      {links(offered.filter((format) => !holdsOne(format)))}
      <Footer onClose={closeDialog} />
    </Dialog>
  );
}
