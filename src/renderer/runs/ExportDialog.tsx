import { Download } from 'lucide-react';
import type { ReactElement } from 'react';
import type { RunSummary } from '@shared/run/summary';
import { api } from '../api/client';
import { closeDialog } from '../state/workspace';
import { Dialog } from '../ui/Dialog';

export function ExportDialog({ run }: { run: RunSummary }): ReactElement {
  return (
    <Dialog title={`Export run ${run.id} as CSV`} onDismiss={closeDialog}>
      <p className="muted">A file holds one solution, with a row for each epoch.</p>
      <div className="export-choices">
        {run.solutions.map(({ filter }) => (
          <a key={filter} className="button" href={api.exportUrl(run.id, 'csv', filter)} download>
            <Download size={14} aria-hidden />
            {filter}
          </a>
        ))}
      </div>
      <footer>
        <button className="button" onClick={closeDialog}>
          Close
        </button>
      </footer>
    </Dialog>
  );
}
