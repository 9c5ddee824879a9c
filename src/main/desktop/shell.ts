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
): Promise<void> {
  if (!app.requestSingleInstanceLock({ archiveFile })) {
    app.quit();
    return;
  }

  const starting = startServer();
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
  const template = menuTemplate(platform, (command) => {
    server.service.publish({ type: 'command', command });
  });
  Menu.setApplicationMenu(Menu.buildFromTemplate(template));
  app.on('second-instance', (_event, _argv, _directory, data) => {
    void show();
    const asked = (data as { archiveFile: string }).archiveFile;
    if (asked === archiveFile) return;
    dialog.showErrorBox(
      'Pelorus is already open',
      `It has ${archiveFile} open. Quit it to open ${asked}.`,
    );
  });
  app.on('activate', () => void show());
  await show();
}
