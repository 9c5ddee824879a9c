import { useState, type ReactElement } from 'react';
import { EXPORT_FORMAT_NAMES, EXPORT_FORMATS, type ExportFormatName } from '@shared/exportFormats';
import type { RunSummary } from '@shared/run/summary';
import { api } from '../api/client';
import { ExportFooter, ExportLinks } from '../jobs/ExportLinks';
import { useJob } from '../jobs/useJob';
import { closeDialog } from '../state/dialogs';
import { Dialog } from '../ui/Dialog';

export function ExportDialog({ run }: { run: RunSummary }): ReactElement {
  const [filter, setFilter] = useState(run.solutions[0].filter);
  const control = useJob();
  const holdsOne = (format: ExportFormatName): boolean => EXPORT_FORMATS[format].scope === 'one';
  // Only simulated observations are exported as RINEX, since real ones were read from it.
  const offered = EXPORT_FORMAT_NAMES.filter((format) => format !== 'rinex' || run.seed !== null);
  const links = (formats: ExportFormatName[]): ReactElement => {
    const choices = formats.map((format) => ({
      format,
      description: EXPORT_FORMATS[format].description,
      url: api.exportUrl(run.id, holdsOne(format) ? { format, filter } : { format }),
    }));
    return <ExportLinks subject={`run ${run.id}`} choices={choices} control={control} />;
  };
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
            <option key={each.filter} value={each.filter}>
              {each.filter}
            </option>
          ))}
        </select>
      </label>
      {links(offered.filter(holdsOne))}
      <p className="export-solution">
        <b>The whole run</b>
      </p>
      {links(offered.filter((format) => !holdsOne(format)))}
      <ExportFooter control={control} />
    </Dialog>
  );
}
