/** Every file is opened here, whether it was dropped, chosen, or named on the command line. */
import { messageOf } from '@shared/errors';
import {
  FILE_KIND_NAMES,
  omissionsOf,
  skyOfReport,
  timeSpanOf,
  type FileReport,
} from '@shared/fileReport';
import { asSentence } from '@shared/format';
import type { RunSummary } from '@shared/run/summary';
import type { SkySettings } from '@shared/scenario/sky';
import { startMsOf } from '@shared/time/utc';
import { api } from '../api/client';
import {
  openDialog,
  replaceDialog,
  useDialog,
  whenNoDialog,
  type OpenDialog,
  type TrackStart,
} from '../state/dialogs';
import { showExperiment } from '../state/experiments';
import { currentScreenKey } from '../state/navigation';
import { showFailure, showNotice } from '../state/notices';
import { useView } from '../state/view';
import { showRun, summaryOf, useWorkspace } from '../state/workspace';
import { chooseFiles } from '../ui/files';
import { addSky, addRinexFile, setTruthFile } from './openedFiles';

/** The two kinds of file that go straight into the archive start with these bytes. */
const RUN_FILE_START = 'PELORUS RUN';
const EXPERIMENT_FILE_START = 'PELORUS EXPERIMENT';

export function chooseAndOpenFiles(): void {
  void chooseFiles({ multiple: true }).then(openFiles);
}

interface ReadFile {
  file: File;
  report: FileReport;
}

/**
 * This is the planner, if a sky file opened it. If observations are opened next, the solve dialog
 * replaces it.
 */
let plannerOfFile: OpenDialog | undefined;

export async function openFiles(files: File[]): Promise<void> {
  if (files.length === 0) return;
  const failures: string[] = [];
  const noteFailure = (error: unknown): void => {
    failures.push(asSentence(error));
  };
  const imported: string[] = [];
  const read: ReadFile[] = [];
  for (const file of files) {
    showNotice({ text: `Reading ${file.name}…`, isLasting: true });
    try {
      const start = await startOf(file);
      if (start.startsWith(RUN_FILE_START)) {
        await importFile(file, api.importRun, showRun);
        imported.push(file.name);
      } else if (start === EXPERIMENT_FILE_START) {
        await importFile(file, api.importExperiment, showExperiment);
        imported.push(file.name);
      } else {
        read.push({ file, report: await api.readFile(file, {}) });
      }
    } catch (error) {
      noteFailure(error);
    }
  }

  const { dialogs, sky } = sortFiles(read, noteFailure);
  if (failures.length > 0) showFailure(failures.join(' '));
  else showNotice(imported.length > 0 ? { text: `Imported ${imported.join(', ')}.` } : null);
  if (sky && dialogs.length === 0 && !useDialog.getState().dialog) {
    plannerOfFile = { kind: 'plan-sky', sky };
    openDialog(plannerOfFile);
  }
  for (const dialog of dialogs) {
    await showInTurn(dialog.kind === 'track' ? dialogForTrack({ ...dialog, sky }) : dialog);
  }
}

/** Asks for files, and offers each as a solution of the run. */
export async function chooseSolutionFiles(run: RunSummary): Promise<void> {
  const failures: string[] = [];
  const dialogs: OpenDialog[] = [];
  const files = await chooseFiles({ multiple: true });
  if (files.length === 0) return;
  for (const file of files) {
    showNotice({ text: `Reading ${file.name}…`, isLasting: true });
    try {
      const report = await api.readFile(file, {});
      if (report.kind === 'track') dialogs.push({ kind: 'add-solution', run, file, report });
      else failures.push(`${file.name} is ${FILE_KIND_NAMES[report.kind]}, not a solution.`);
    } catch (error) {
      failures.push(asSentence(error));
    }
  }
  showNotice(failures.length > 0 ? { text: failures.join(' '), isFailure: true } : null);
  for (const dialog of dialogs) await showInTurn(dialog);
}

/** It is undefined while the experiments are shown, or no run is open. */
export function runOnScreen(): RunSummary | undefined {
  const { replay } = useWorkspace.getState();
  return replay && useView.getState().screen === 'runs' ? summaryOf(replay) : undefined;
}

/** Whether the file has dates, and some time in common with the run. */
export function overlapsRun(report: FileReport, run: RunSummary): boolean {
  const span = timeSpanOf(report);
  if (!span?.isDated) return false;
  return span.startMs <= startMsOf(run) + 1000 * run.durationS && span.endMs >= startMsOf(run);
}

/**
 * A track that overlaps the open run is offered as its solution, unless it came with a sky to fly
 * under.
 */
function dialogForTrack(start: TrackStart): OpenDialog {
  const run = runOnScreen();
  if (!run || start.sky || !overlapsRun(start.report, run)) return { ...start, kind: 'track' };
  return { ...start, kind: 'add-solution', run };
}

/**
 * With observations, a track is their truth. Otherwise it gets a dialog of its own.
 * A sky alone goes to the open dialog, or to the planner.
 */
function sortFiles(
  read: ReadFile[],
  noteFailure: (error: unknown) => void,
): { dialogs: OpenDialog[]; sky?: SkySettings } {
  const hasObservations = read.some(({ report }) => report.kind === 'observations');
  const isSolving = hasObservations || useDialog.getState().dialog?.kind === 'solve';
  const dialogs: OpenDialog[] = hasObservations ? [{ kind: 'solve' }] : [];
  let sky: SkySettings | undefined;
  for (const { file, report } of read) {
    if (report.kind === 'observations' || report.kind === 'navigation') {
      // A navigation file is kept even now, as its observations may come next.
      addRinexFile({ file, report });
      if (isSolving) continue;
    }
    try {
      if (report.kind === 'track' && isSolving) setTruthFile(file);
      else if (report.kind === 'track') dialogs.push({ kind: 'track', file, report });
      else if (report.kind === 'scenario') {
        dialogs.push({ kind: 'editor', start: { scenario: report.scenario } });
      } else sky = keepSky(report, file.name);
    } catch (error) {
      noteFailure(error);
    }
  }
  return { dialogs, sky };
}

async function showInTurn(dialog: OpenDialog): Promise<void> {
  const open = useDialog.getState().dialog;
  if (dialog.kind === 'solve' && (open?.kind === 'solve' || open === plannerOfFile)) {
    replaceDialog(dialog);
    return;
  }
  await whenNoDialog();
  openDialog(dialog);
}

export async function openOfferedFiles(): Promise<void> {
  try {
    const offers = await api.listOffers();
    await openFiles(await Promise.all(offers.map((offer) => api.takeOffer(offer))));
  } catch (error) {
    showFailure(error);
  }
}

/** Adds the file's sky to those that the Sky fields list, or throws if the file has none. */
export function keepSky(report: FileReport, fileName: string): SkySettings {
  const sky = skyOfReport(report, fileName);
  addSky({ sky, notes: omissionsOf(report) });
  return sky;
}

function startOf(file: File): Promise<string> {
  return file
    .slice(0, EXPERIMENT_FILE_START.length)
    .text()
    .catch(() => {
      throw new Error(`${file.name} cannot be read; it may be a folder`);
    });
}

/** A large file takes a while, and what it held is shown only if the user has not moved on. */
async function importFile<Summary>(
  file: File,
  send: (file: File) => Promise<Summary>,
  show: (summary: Summary) => Promise<void> | void,
): Promise<void> {
  const screenKey = currentScreenKey();
  const summary = await send(file).catch((error: unknown) => {
    throw new Error(`${file.name} was not imported: ${messageOf(error)}`);
  });
  if (currentScreenKey() === screenKey) await show(summary);
}
