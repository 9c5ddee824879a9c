import { app, dialog, Menu, session, type Session } from 'electron';
import * as z from 'zod';
import { messageOf } from '@shared/errors';
import type { RunningServer } from '../http/server';
import { CloseGuard } from './closeGuard';
import { FileDialogs } from './fileDialogs';
import { menuTemplate } from './menu';
import { MainWindow } from './window';

/** A second launch sends this to the first. */
const launchSchema = z.object({ archiveFile: z.string(), files: z.array(z.string()).default([]) });

interface Desktop {
  window: MainWindow;
  /** After a repair, this is no longer the archive that the app was launched on. */
  currentArchive: () => string;
  /** Shows the window, and offers it the files. */
  open: (paths: string[]) => Promise<void>;
}

/**
 * Runs Electron's life cycle around the server: a single instance, a window, a menu and a clean
 * exit.
 */
export async function runShell(
  archiveFile: string,
  startServer: () => Promise<RunningServer>,
  platform: NodeJS.Platform,
  files: string[] = [],
): Promise<void> {
  if (!app.requestSingleInstanceLock({ archiveFile, files })) {
    app.quit();
    return;
  }
  app.on('session-created', restrictSession);

  const starting = startServer();
  const ready = Promise.all([starting, app.whenReady()]).then(
    ([server]) => setUpDesktop(server, platform),
    reportFailedStart,
  );
  let isExiting = false;
  /** Events may come before the app is ready, and after its server has begun to close. */
  const whenReady = async (work: (desktop: Desktop) => Promise<unknown>): Promise<void> => {
    const desktop = await ready;
    if (desktop && !isExiting) await work(desktop);
  };
  const open = (paths: string[]): Promise<void> => whenReady((desktop) => desktop.open(paths));

  app.on('open-file', (event, path) => {
    event.preventDefault();
    void open([path]);
  });
  app.on('second-instance', (_event, _argv, _directory, data) => {
    const asked = launchSchema.safeParse(data).data ?? { archiveFile, files: [] };
    const answer = (desktop: Desktop): Promise<unknown> =>
      [archiveFile, desktop.currentArchive()].includes(asked.archiveFile)
        ? desktop.open(asked.files)
        : refuseArchive(desktop, asked.archiveFile);
    // The second launch waits for this listener to return, and kills this process after 20 s.
    setImmediate(() => void whenReady(answer));
  });
  app.on('activate', () => void open([]));
  app.on('window-all-closed', () => {
    if (platform !== 'darwin') app.quit();
  });
  app.on('will-quit', (event) => {
    // Closing may wait for a run to be saved, and a second quit must not cut that short.
    event.preventDefault();
    if (isExiting) return;
    isExiting = true;
    // A launch from now on starts afresh, and does not hand its files to a process that is ending.
    app.releaseSingleInstanceLock();
    starting
      .then((server) => server.close())
      .then(
        () => app.exit(0),
        () => app.exit(1),
      );
  });

  await open(files);
}

function setUpDesktop(server: RunningServer, platform: NodeJS.Platform): Desktop {
  const { jobs, offers } = server.service;
  const window = new MainWindow(server, (opened) => guard.watch(opened));
  const dialogs = new FileDialogs(window);
  const unfinishedWork = (): string[] => [
    ...jobs.list().flatMap(({ status, title }) => (status === 'running' ? [title] : [])),
    ...dialogs.unfinishedDownloads().map((name) => `Saving ${name}`),
  ];
  const quitsWithWindow = platform !== 'darwin';
  const guard = new CloseGuard(unfinishedWork, (box) => window.showBox(box), quitsWithWindow);
  session.defaultSession.on('will-download', (_event, item) => void dialogs.saveDownload(item));

  const open = async (paths: string[]): Promise<void> => {
    window.show();
    offers.add(paths);
    if (paths.length > 0) await dialogs.rememberFolderOf(paths[0]);
  };
  const template = menuTemplate(platform, {
    send: (command) => window.send(command),
    go: (offset) => window.go(offset),
    chooseFiles: () => void dialogs.chooseFiles().then(open),
  });
  Menu.setApplicationMenu(Menu.buildFromTemplate(template));
  return { window, open, currentArchive: () => server.service.archiveFile };
}

function refuseArchive({ window, currentArchive }: Desktop, askedFile: string): Promise<number> {
  return window.showBox({
    type: 'warning',
    message: 'Pelorus is already open',
    detail: `It has ${currentArchive()} open. Quit it to open ${askedFile}.`,
  });
}

async function reportFailedStart(error: unknown): Promise<undefined> {
  console.error(`pelorus: ${messageOf(error)}`);
  // On macOS a box without a parent window blocks the process, which then could not answer a second launch.
  app.releaseSingleInstanceLock();
  // On Linux no box can be shown sooner.
  await app.whenReady();
  await dialog.showMessageBox({
    type: 'error',
    message: 'Pelorus could not start',
    detail: messageOf(error),
  });
  app.exit(1);
}

/** Grants the page nothing, and keeps Chromium off the network. */
function restrictSession(session: Session): void {
  session.setPermissionRequestHandler((_contents, _permission, answer) => answer(false));
  session.setPermissionCheckHandler(() => false);
  // A new session downloads a dictionary for each of its languages, even if no window checks spelling.
  session.setSpellCheckerLanguages([]);
  session.setSpellCheckerEnabled(false);
}
