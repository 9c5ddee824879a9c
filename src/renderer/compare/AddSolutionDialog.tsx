import { useState, type ReactElement } from 'react';
import type { Job } from '@shared/api';
import { timeSpanOf, type TrackReport } from '@shared/fileReport';
import type { RunSummary } from '@shared/run/summary';
import { startMsOf, utcDate, utcText } from '@shared/time/utc';
import { trackOptionsSchema } from '@shared/tracks/trackOptions';
import { api } from '../api/client';
import { NameField } from '../fields/Labelled';
import { overlapsRun, runOnScreen } from '../files/openFiles';
import { JobDialog } from '../jobs/JobDialog';
import { openDialogOver, type TrackStart } from '../state/dialogs';
import { setView } from '../state/view';
import { summaryLine } from '../tracks/findings';
import { optionsProblem } from '../tracks/optionsDraft';
import { NO_CORRECTIONS, ReadingDetails, useTrackReading } from '../tracks/TrackReading';

/** Shows how a track file reads, takes corrections and a name, and adds it to the run. */
export function AddSolutionDialog(start: TrackStart & { run: RunSummary }): ReactElement {
  const { run, file, report: firstReport } = start;
  const [name, setName] = useState('');
  const [options, setOptions] = useState(NO_CORRECTIONS);
  const { report = firstReport, problem, isPending } = useTrackReading(file, options, firstReport);

  const fit = describeFit(report, run);
  // The report puts a file with no date on a nominal day, which is not what a solution gets.
  const assumptions = report.doubts.filter(({ option }) => option !== 'date');
  const add = (): Promise<Job> => {
    setView({ lowerPanel: 'compare' });
    return api.importSolution(run.id, file, {
      name: name.trim() || undefined,
      options: trackOptionsSchema.parse(options),
    });
  };
  const flyButton = (
    <button
      type="button"
      className="button"
      title="Make a new run, with a simulated receiver along this track"
      onClick={() => openDialogOver({ kind: 'track', file, report: firstReport })}
    >
      Fly along it instead…
    </button>
  );
  return (
    <JobDialog
      title={`Add a solution to run ${run.id}`}
      className="file-dialog solution-dialog"
      action="Add"
      hasChanges={name !== '' || options !== NO_CORRECTIONS}
      obstacle={optionsProblem(options) ?? problem}
      isWaiting={isPending}
      start={add}
      extras={flyButton}
    >
      <div className="form">
        <NameField value={name} onChange={setName} placeholder="The file’s name" />
        <span>File</span>
        <div>
          <b>{file.name}</b>
          <p className="muted" role="status">
            {isPending ? 'Reading…' : summaryLine(report)}
          </p>
          <p className={fit.fits ? 'muted' : 'warning'}>{fit.text}</p>
          {lacksHeights(report) && (
            <p className="warning">
              It has no heights, so only its horizontal errors are measured.
            </p>
          )}
          <ReadingDetails
            report={{ ...report, doubts: assumptions }}
            options={options}
            onChange={setOptions}
          />
        </div>
      </div>
    </JobDialog>
  );
}

/**
 * The dialog that flies a track shows this offer, or the reason why the track does not fit the open
 * run.
 */
export function SolutionOffer({ file, report }: TrackStart): ReactElement | null {
  const [run] = useState(runOnScreen);
  if (!run || !timeSpanOf(report)) return null;
  const add = (): void => openDialogOver({ kind: 'add-solution', run, file, report });
  const { text, fits } = describeFit(report, run);
  // A wrong time zone or date can be corrected there, but no correction meets a run with no date.
  const mayFit = fits || run.startUtc !== undefined;
  return (
    <p className="solution-offer muted" role="note" aria-label="The open run">
      {text}{' '}
      {mayFit && (
        <button type="button" onClick={add}>
          Add it to run {run.id} as a solution…
        </button>
      )}
    </p>
  );
}

/**
 * Compares the file's span with the run's. It only warns, as the server may correct a GPS week
 * rollover.
 */
function describeFit(report: TrackReport, run: RunSummary): { text: string; fits: boolean } {
  const span = timeSpanOf(report);
  if (!span) return { text: 'The file has no times, which a solution needs.', fits: false };
  if (!span.isDated) {
    return {
      text: `The file has no date. As a solution, it takes that of run ${run.id}.`,
      fits: true,
    };
  }
  const ofFile = `The file spans ${spanText(span.startMs, span.endMs)}`;
  const runSpan = spanText(startMsOf(run), startMsOf(run) + 1000 * run.durationS);
  const spans = `${ofFile}, and run ${run.id} spans ${runSpan}.`;
  if (overlapsRun(report, run)) return { text: spans, fits: true };
  if (run.startUtc === undefined) {
    return {
      text: `${ofFile}, but run ${run.id} has no date, so it cannot be a solution of that run.`,
      fits: false,
    };
  }
  return { text: `${spans} They have no time in common.`, fits: false };
}

function lacksHeights({ tracks, preview }: TrackReport): boolean {
  return preview !== undefined && tracks[preview.track].maxAltitudeM === null;
}

function spanText(startMs: number, endMs: number): string {
  const endText = utcText(endMs).replace(`${utcDate(startMs)} `, '');
  return `${utcText(startMs).replace(' UTC', '')} to ${endText}`;
}
