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
  const offer = (paths: string[]): void =>
    void starting.then(
      (server) => server.service.offers.add(paths),
      // That it did not start is told below.
      () => undefined,
    );
  offer(files);
  // macOS opens files by this event, which may come before the app is ready.
  app.on('open-file', (event, path) => {
    event.preventDefault();
    offer([path]);
  });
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

  let server: RunningServer;
  try {
    [server] = await Promise.all([starting, app.whenReady()]);
  } catch (error) {
    dialog.showErrorBox('Pelorus could not start', messageOf(error));
    app.exit(1);
    return;
  }

  const show = (): Promise<void> =>
    showWindow(server.url).catch((error: unknown) => {
      // Closing the window while it loads ends up here too, so this is no cause for a dialog.
      console.error(`pelorus: the window did not load: ${messageOf(error)}`);
    });
  const chooseFiles = async (): Promise<void> => {
    const { filePaths } = await dialog.showOpenDialog({
      properties: ['openFile', 'multiSelections'],
    });
    offer(filePaths);
    if (filePaths.length > 0) await show();
  };
  const template = menuTemplate(
    platform,
    (command) => server.service.publish({ type: 'command', command }),
    () => void chooseFiles(),
  );
  Menu.setApplicationMenu(Menu.buildFromTemplate(template));
  app.on('second-instance', (_event, _argv, _directory, data) => {
    void show();
    const asked = data as { archiveFile: string; files?: string[] };
    if (asked.archiveFile === archiveFile) {
      offer(asked.files ?? []);
      return;
    }
    dialog.showErrorBox(
      'Pelorus is already open',
      `It has ${archiveFile} open. Quit it to open ${asked.archiveFile}.`,
    );
  });
  app.on('activate', () => void show());
  await show();
}
