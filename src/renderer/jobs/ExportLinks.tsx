import { Download } from 'lucide-react';
import type { MouseEvent, ReactElement } from 'react';
import { closeDialog } from '../state/dialogs';
import { Footer, Problem } from '../ui/Dialog';
import { startExport } from './exportJob';
import { JobProgress } from './JobProgress';
import { describeOutcome } from './outcome';
import type { JobControl } from './useJob';

interface ExportChoice {
  format: string;
  description: string;
  url: string;
}

interface ExportLinksProps {
  /** What is exported, such as "run 3". */
  subject: string;
  choices: ExportChoice[];
  control: JobControl;
}

export function ExportLinks({ subject, choices, control }: ExportLinksProps): ReactElement {
  const onClick = (event: MouseEvent, { format, url }: ExportChoice): void => {
    event.preventDefault();
    // A double click asks for one file.
    if (event.detail > 1) return;
    control.start(Promise.resolve(startExport(`Export of ${subject} (${format})`, url)));
  };
  return (
    <ul className="action-list">
      {choices.map((choice) => (
        <li key={choice.format}>
          {choice.description}
          <a
            className="button export-link"
            href={choice.url}
            download
            onClick={(event) => onClick(event, choice)}
          >
            <Download size={14} aria-hidden />
            {choice.format}
          </a>
        </li>
      ))}
    </ul>
  );
}

/** Says how the latest export is going, or how it ended. Closing the dialog leaves it running. */
export function ExportFooter({ control }: { control: JobControl }): ReactElement {
  const { job, progress, failure, cancel } = control;
  const status = progress ? (
    <>
      <JobProgress {...progress} />
      <button type="button" className="button" onClick={cancel}>
        Cancel
      </button>
    </>
  ) : (
    <p className="muted" role="status">
      {job && !failure && describeOutcome(job)}
    </p>
  );
  return (
    <>
      <Problem text={failure && `The export failed: ${failure}`} />
      <Footer onClose={closeDialog} extras={status} />
    </>
  );
}
