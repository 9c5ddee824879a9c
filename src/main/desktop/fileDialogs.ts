import { readFile, stat, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { app, dialog, shell, type DownloadItem } from 'electron';
import type { MainWindow } from './window';

/** Shows the Open dialog, and saves what the page exports. */
export class FileDialogs {
  private readonly downloads = new Set<DownloadItem>();
  /** Holds the folder of the last file that was opened, from one launch to the next. */
  private readonly folderFile = join(app.getPath('userData'), 'last-folder.txt');

  constructor(private readonly window: MainWindow) {}

  /** The list is empty if the user cancels. */
  async chooseFiles(): Promise<string[]> {
    const defaultPath = await this.lastFolder();
    const { filePaths } = await dialog.showOpenDialog(this.window.show(), {
      defaultPath,
      properties: ['openFile', 'multiSelections'],
    });
    return filePaths;
  }

  async rememberFolderOf(path: string): Promise<void> {
    // A folder that cannot be remembered must not keep the file from opening.
    await writeFile(this.folderFile, dirname(path)).catch(() => undefined);
  }

  /** Electron shows the Save dialog, and keeps its folder. It says nothing of how the saving ends. */
  async saveDownload(item: DownloadItem): Promise<void> {
    // Without a title, the dialog would show the download's URL.
    item.setSaveDialogOptions({
      title: 'Export',
      properties: ['createDirectory', 'showOverwriteConfirmation'],
    });
    this.downloads.add(item);
    const { state, path } = await endOf(item);
    this.downloads.delete(item);

    if (state === 'completed') {
      const choice = await this.window.showBox({
        type: 'info',
        message: `${basename(path)} is saved`,
        detail: `It is in ${dirname(path)}.`,
        buttons: ['OK', 'Show in Folder'],
        defaultId: 0,
        cancelId: 0,
      });
      if (choice === 1) shell.showItemInFolder(path);
    } else if (state === 'interrupted') {
      await this.window.showBox({
        type: 'error',
        message: `${basename(path)} was not saved`,
        detail: 'The disk may be full, or the folder may be read-only. Export it again.',
      });
    }
  }

  /** Gives the names of the files that are still being saved. */
  unfinishedDownloads(): string[] {
    return [...this.downloads].map((item) => item.getFilename());
  }

  private async lastFolder(): Promise<string> {
    try {
      const folder = await readFile(this.folderFile, 'utf8');
      if ((await stat(folder)).isDirectory()) return folder;
    } catch {
      // No file has been opened yet, or its folder is gone.
    }
    return app.getPath('home');
  }
}

/** The path is only the file's name if the download ended before the user chose a folder. */
function endOf(item: DownloadItem): Promise<{ state: string; path: string }> {
  return new Promise((resolve) => {
    const end = (state: string): void =>
      resolve({ state, path: item.getSavePath() || item.getFilename() });
    item.once('done', (_event, state) => end(state));
    // A download that could be resumed is never done, and would leave part of a file behind.
    item.on('updated', (_event, state) => {
      if (state !== 'interrupted') return;
      end(state);
      // Chromium does not allow a download to be changed from within its own event.
      setImmediate(() => item.cancel());
    });
  });
}
