import { app, type BrowserWindow, type Event, type MessageBoxOptions } from 'electron';

const STAY = 0;

/**
 * Asks before a quit ends unfinished work, and before a quit, a close or a reload discards what the
 * page holds. Electron wants each answer at once, and a box must not block. So the action is first
 * refused, and is repeated if the user agrees to it.
 */
export class CloseGuard {
  private isQuitting = false;
  private isAsking = false;
  private mayEndWork = false;

  constructor(
    /** This gives the titles of the work that a quit would end. */
    private readonly unfinishedWork: () => string[],
    private readonly showBox: (options: MessageBoxOptions) => Promise<number>,
    private readonly quitsWithWindow: boolean,
  ) {
    app.on('before-quit', (event) => {
      this.isQuitting = !this.holdForWork(event);
    });
  }

  watch(window: BrowserWindow): void {
    const { webContents } = window;
    const reload = (): void => webContents.reload();
    // The page's objection to unloading does not name the action. If no close came first, it was a reload.
    let attempt = reload;
    let mayUnload = false;

    window.on('close', (event) => {
      if (!this.isQuitting && this.quitsWithWindow && this.holdForWork(event)) return;
      attempt = this.isQuitting ? () => app.quit() : () => window.close();
    });
    webContents.on('did-navigate', () => {
      mayUnload = false;
    });
    webContents.on('will-prevent-unload', (event) => {
      if (mayUnload) {
        // This unloads the page, although the page objects.
        event.preventDefault();
        return;
      }
      const refused = attempt;
      attempt = reload;
      this.isQuitting = false;
      const question = {
        message: 'Discard what is not saved?',
        detail: 'A dialog has changes, or an export is not finished.',
        buttons: ['Stay', 'Discard'],
      };
      void this.confirm(question, () => {
        mayUnload = true;
        if (!window.isDestroyed()) refused();
      });
    });
  }

  /** Gives true if it refused the event in order to ask the user first. */
  private holdForWork(event: Event): boolean {
    const titles = this.unfinishedWork();
    if (this.mayEndWork || titles.length === 0) return false;
    event.preventDefault();
    const question = {
      message: 'Quit, and cancel what is still running?',
      detail: titles.join('\n'),
      buttons: ['Stay', 'Quit'],
    };
    void this.confirm(question, () => {
      this.mayEndWork = true;
      app.quit();
    });
    return true;
  }

  private async confirm(question: MessageBoxOptions, proceed: () => void): Promise<void> {
    if (this.isAsking) return;
    this.isAsking = true;
    const options = { ...question, type: 'question', defaultId: STAY, cancelId: STAY } as const;
    const choice = await this.showBox(options);
    this.isAsking = false;
    if (choice === STAY) this.mayEndWork = false;
    else proceed();
  }
}
