import { BrowserWindow, nativeTheme } from 'electron';

/** Opens a sandboxed window on `url`, which can go to no other origin and is granted nothing. */
async function openWindow(url: string): Promise<void> {
  const window = new BrowserWindow({
    title: 'Pelorus',
    width: 1440,
    height: 900,
    minWidth: 1100,
    minHeight: 700,
    // The page's own background, so that nothing flashes while it loads.
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#0e1217' : '#f3f4f6',
    webPreferences: { sandbox: true, contextIsolation: true, nodeIntegration: false },
  });

  const { origin } = new URL(url);
  const { webContents } = window;
  webContents.setWindowOpenHandler(() => ({ action: 'deny' }));
  webContents.on('will-navigate', (event) => {
    if (URL.parse(event.url)?.origin !== origin) event.preventDefault();
  });
  webContents.session.setPermissionRequestHandler((_contents, _permission, answer) => {
    answer(false);
  });
  webContents.session.setPermissionCheckHandler(() => false);
  await window.loadURL(url);
}

/** Brings the window forward, or opens one if it was closed. */
export async function showWindow(url: string): Promise<void> {
  const window = BrowserWindow.getAllWindows().at(0);
  if (!window) return openWindow(url);
  if (window.isMinimized()) window.restore();
  window.focus();
}
