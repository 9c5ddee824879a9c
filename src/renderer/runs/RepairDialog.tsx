import type { ReactElement } from 'react';
import type { RepairReport } from '@shared/api';
import { counted } from '@shared/format';
import { api } from '../api/client';
import { JobDialog } from '../jobs/JobDialog';
import { closeDialog } from '../state/dialogs';
import { useWorkspace } from '../state/workspace';
import { Dialog, Footer } from '../ui/Dialog';

export function RepairDialog(): ReactElement {
  const damage = useWorkspace(({ health }) => health?.damage);
  return (
    <JobDialog title="Repair the archive" action="Repair" obstacle={null} start={api.startRepair}>
      <div className="repair">
        <p>{damage}</p>
        <p>This window then goes on with the new archive, and lists what was saved and lost.</p>
      </div>
    </JobDialog>
  );
}

export function RepairReportDialog({ report }: { report: RepairReport }): ReactElement {
  const { runs, experiments, losses, advice } = report;
  return (
    <Dialog title="The archive is repaired" onDismiss={closeDialog}>
      <div className="repair">
        <section>
          <h3>Saved</h3>
          <p>
            {counted(runs.length, 'run')} and {counted(experiments.length, 'experiment')}.
          </p>
        </section>
        <section>
          <h3>Lost</h3>
          {losses.length === 0 && <p>Nothing.</p>}
          <ul aria-label="Losses" tabIndex={losses.length > 0 ? 0 : undefined}>
            {losses.map(({ message }, index) => (
              <li key={index}>{message}</li>
            ))}
          </ul>
        </section>
        <p className="muted">{advice}</p>
      </div>
      <Footer onClose={closeDialog} />
    </Dialog>
  );
}
