import type { EventEmitter } from 'node:events';
import { BrowserWindow, dialog, nativeTheme, type MessageBoxOptions } from 'electron';
import type { MenuCommand } from '@shared/api';
import { messageOf } from '@shared/errors';
import type { RunningServer } from '../http/server';

/** The app has one window. On macOS the app outlives it, so whatever needs it opens it again. */
export class MainWindow {
  private window: BrowserWindow | undefined;
  /**
   * The fragment of the page's address is kept, so that a window that is opened again shows the
   * same.
   */
  private fragment = '';
  /** A menu command waits here until a page is listening. */
  private waitingCommand: MenuCommand | undefined;

  constructor(
    private readonly server: RunningServer,
    private readonly onOpen: (window: BrowserWindow) => void,
  ) {
    // A page listens only once it has loaded. This event comes just before its listener is added.
    const events: EventEmitter = server.service.events;
    events.on('newListener', () => queueMicrotask(() => this.publishWaitingCommand()));
  }

  /** Brings the window forward, or opens one if it was closed. */
  show(): BrowserWindow {
    this.window ??= this.open();
    if (this.window.isMinimized()) this.window.restore();
    this.window.focus();
    return this.window;
  }

  send(command: MenuCommand): void {
    this.waitingCommand = command;
    this.show();
    this.publishWaitingCommand();
  }

  /** Moves through the page's history: −1 is back, and 1 is forward. */
  go(offset: number): void {
    // `goBack` would skip an entry that the page made without a click, as after a menu command.
    const history = this.show().webContents.navigationHistory;
    if (history.canGoToOffset(offset)) history.goToOffset(offset);
  }

  /**
   * Gives the index of the button that was chosen. The main thread also runs the server and answers
   * a second launch, so no box may block it. On macOS every box without a parent window does.
   */
  async showBox(options: MessageBoxOptions): Promise<number> {
    const { response } = await dialog.showMessageBox(this.show(), { noLink: true, ...options });
    return response;
  }

  private publishWaitingCommand(): void {
    const { service } = this.server;
    if (!this.waitingCommand || service.events.listenerCount('event') === 0) return;
    service.publish({ type: 'command', command: this.waitingCommand });
    this.waitingCommand = undefined;
  }

  /** Opens a sandboxed window, which can go to no other origin. */
  private open(): BrowserWindow {
    const window = new BrowserWindow({
      title: 'Pelorus',
      width: 1440,
      height: 900,
      minWidth: 1100,
      minHeight: 700,
      // This is the page's own background, so that nothing flashes while it loads.
      backgroundColor: nativeTheme.shouldUseDarkColors ? '#0e1217' : '#f3f4f6',
      webPreferences: {
        sandbox: true,
        contextIsolation: true,
        nodeIntegration: false,
        spellcheck: false,
      },
    });
    window.on('closed', () => {
      this.window = undefined;
      this.waitingCommand = undefined;
    });

    const { url } = this.server;
    const { webContents } = window;
    webContents.setWindowOpenHandler(() => ({ action: 'deny' }));
    webContents.on('will-navigate', (event) => {
      if (URL.parse(event.url)?.origin !== new URL(url).origin) event.preventDefault();
    });
    webContents.on('did-navigate-in-page', (_event, address) => {
      this.fragment = new URL(address).hash;
    });
    webContents.on('render-process-gone', (_event, { reason }) => {
      if (reason !== 'clean-exit') void this.recoverFromCrash(window, reason);
    });
    this.onOpen(window);
    load(window, url + this.fragment);
    return window;
  }

  private async recoverFromCrash(window: BrowserWindow, reason: string): Promise<void> {
    // The run that was on show may be the cause.
    this.fragment = '';
    await this.showBox({
      type: 'error',
      message: 'The window stopped working',
      detail: `${reason === 'oom' ? 'It ran out of memory. ' : ''}The archive and any running jobs are unharmed.`,
      buttons: ['Reload'],
    });
    if (!window.isDestroyed()) load(window, this.server.url);
  }
}

function load(window: BrowserWindow, url: string): void {
  window.loadURL(url).catch((error: unknown) => {
    // Closing the window while it loads ends up here too, so this is no cause for a dialog.
    console.error(`pelorus: the window did not load: ${messageOf(error)}`);
  });
}
