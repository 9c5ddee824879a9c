/** Every file comes in here, whether it was dropped, chosen, or named on the command line. */
import { messageOf } from '@shared/errors';
import { omissionsOf, skyOfReport, type FileReport } from '@shared/fileReport';
import type { SkySettings } from '@shared/scenario/sky';
import { api } from '../api/client';
import { openDialog, useDialog, whenNoDialog, type OpenDialog } from '../state/dialogs';
import { showFailure, showNotice } from '../state/notices';
import { addSky } from '../state/skies';
import { showRun } from '../state/workspace';
import { chooseFiles } from '../ui/files';

const RUN_FILE_START = 'PELORUS RUN';

export function chooseAndOpenFiles(): void {
  void chooseFiles({ multiple: true }).then(openFiles);
}

/** A sky that comes with a track is flown under. Alone, it goes to the open dialog, or to the planner. */
export async function openFiles(files: File[]): Promise<void> {
  if (files.length === 0) return;
  const failures: string[] = [];
  const imported: string[] = [];
  const dialogs: OpenDialog[] = [];
  let sky: SkySettings | undefined;
  for (const file of files) {
    showNotice({ text: `Reading ${file.name}…`, isLasting: true });
    try {
      if (await isRunFile(file)) {
        await importRun(file);
        imported.push(file.name);
        continue;
      }
      const report = await api.readFile(file, {});
      if (report.kind === 'track') dialogs.push({ kind: 'track', file, report });
      else if (report.kind === 'scenario')
        dialogs.push({ kind: 'editor', start: { scenario: report.scenario } });
      else sky = keepSky(report, file.name);
    } catch (error) {
      failures.push(messageOf(error).replace(/\.?$/, '.'));
    }
  }

  if (failures.length > 0) showFailure(failures.join(' '));
  else showNotice(imported.length > 0 ? { text: `Imported ${imported.join(', ')}.` } : null);
  if (sky && dialogs.length === 0 && !useDialog.getState().dialog)
    openDialog({ kind: 'plan-sky', sky });
  for (const dialog of dialogs) {
    await whenNoDialog();
    openDialog(dialog.kind === 'track' ? { ...dialog, sky } : dialog);
  }
}

export async function openOfferedFiles(): Promise<void> {
  try {
    const offers = await api.listOffers();
    await openFiles(await Promise.all(offers.map((offer) => api.takeOffer(offer))));
  } catch (error) {
    showFailure(error);
  }
}

/** Adds it to the skies on offer, or throws if the file is no sky. */
export function keepSky(report: FileReport, fileName: string): SkySettings {
  const sky = skyOfReport(report, fileName);
  addSky({ sky, notes: omissionsOf(report) });
  return sky;
}

async function isRunFile(file: File): Promise<boolean> {
  const start = await file
    .slice(0, RUN_FILE_START.length)
    .text()
    .catch(() => {
      throw new Error(`${file.name} cannot be read; it may be a folder`);
    });
  return start === RUN_FILE_START;
}

async function importRun(file: File): Promise<void> {
  await api.importRun(file).then(showRun, (error: unknown) => {
    throw new Error(`${file.name} was not imported: ${messageOf(error)}`);
  });
}
