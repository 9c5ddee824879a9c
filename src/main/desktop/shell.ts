import { app, dialog, Menu } from 'electron';
import { messageOf } from '@shared/errors';
import type { RunningServer } from '../http/server';
import { menuTemplate } from './menu';
import { showWindow } from './window';

/** Electron's life cycle around the server: one instance, a window, a menu, a clean exit. */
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

  const starting = startServer();
  const ready = Promise.all([starting, app.whenReady()]).then(([server]) => server);
  /** Files may come before the app is ready: from the Finder, or from one launch for each. */
  const open = (paths: string[]): Promise<void> =>
    ready.then(
      (server) => showWith(server, paths),
      // That it did not start is told below.
      () => undefined,
    );
  app.on('open-file', (event, path) => {
    event.preventDefault();
    void open([path]);
  });
  app.on('second-instance', (_event, _argv, _directory, data) => {
    const asked = data as { archiveFile: string; files?: string[] };
    const isSameArchive = asked.archiveFile === archiveFile;
    void open(isSameArchive ? (asked.files ?? []) : []);
    if (isSameArchive) return;
    dialog.showErrorBox(
      'Pelorus is already open',
      `It has ${archiveFile} open. Quit it to open ${asked.archiveFile}.`,
    );
  });
  app.on('activate', () => void open([]));
  app.on('window-all-closed', () => {
    if (platform !== 'darwin') app.quit();
  });
  app.once('will-quit', (event) => {
    event.preventDefault();
    starting
      .then((server) => server.close())
      .then(
        () => app.exit(0),
        () => app.exit(1),
      );
  });

  try {
    setMenu(await ready, platform);
  } catch (error) {
    dialog.showErrorBox('Pelorus could not start', messageOf(error));
    app.exit(1);
    return;
  }
  await open(files);
}

async function showWith(server: RunningServer, paths: string[]): Promise<void> {
  server.service.offers.add(paths);
  await showWindow(server.url).catch((error: unknown) => {
    // Closing the window while it loads ends up here too, so this is no cause for a dialog.
    console.error(`pelorus: the window did not load: ${messageOf(error)}`);
  });
}

function setMenu(server: RunningServer, platform: NodeJS.Platform): void {
  const chooseFiles = async (): Promise<void> => {
    const { filePaths } = await dialog.showOpenDialog({
      properties: ['openFile', 'multiSelections'],
    });
    if (filePaths.length > 0) await showWith(server, filePaths);
  };
  const template = menuTemplate(
    platform,
    (command) => server.service.publish({ type: 'command', command }),
    () => void chooseFiles(),
  );
  Menu.setApplicationMenu(Menu.buildFromTemplate(template));
}
