import { EventEmitter } from 'node:events';
import { vi } from 'vitest';

/** As much of Electron as the shell uses. */
export function createFakeElectron() {
  const windows = [];

  class BrowserWindow {
    static getAllWindows = () => windows;
    webContents = Object.assign(new EventEmitter(), {
      setWindowOpenHandler: vi.fn(),
      session: { setPermissionRequestHandler: vi.fn(), setPermissionCheckHandler: vi.fn() },
    });
    loadURL = vi.fn(async () => {});
    isMinimized = vi.fn(() => false);
    restore = vi.fn();
    focus = vi.fn();

    constructor(readonly options) {
      windows.push(this);
    }

    close() {
      windows.splice(windows.indexOf(this), 1);
      app.emit('window-all-closed');
    }
  }

  const app = Object.assign(new EventEmitter(), {
    requestSingleInstanceLock: vi.fn(() => true),
    whenReady: async () => {},
    exit: vi.fn(),
    quit: vi.fn(() => {
      let isPrevented = false;
      app.emit('will-quit', { preventDefault: () => (isPrevented = true) });
      if (!isPrevented) app.exit(0);
    }),
  });

  return {
    app,
    BrowserWindow,
    dialog: { showErrorBox: vi.fn(), showOpenDialog: vi.fn() },
    Menu: { buildFromTemplate: (template) => template, setApplicationMenu: vi.fn() },
    nativeTheme: { shouldUseDarkColors: true },
  };
}
