import { EventEmitter } from 'node:events';
import { vi } from 'vitest';

/** Emits an event, and tells whether a listener prevented its default. */
export function isPrevented(emitter: EventEmitter, name: string, details = {}, ...args): boolean {
  const preventDefault = vi.fn();
  emitter.emit(name, { ...details, preventDefault }, ...args);
  return preventDefault.mock.calls.length > 0;
}

/**
 * As much of Electron as the shell uses, with the order of events and the refusals of the real one.
 * It has no box that blocks. `boxes` has those that are open, each with an `answer` to close it by.
 */
export function createFakeElectron({ platform = 'linux', folder = '', isReady = true } = {}) {
  const windows = [];
  const boxes = [];
  const dictionaryDownloads = [];
  const readiness = Promise.withResolvers<void>();
  let isQuitting = false;
  let defaultSession;

  function needReady(subject: string) {
    if (!isReady) throw new Error(`${subject} can only be used after app is ready`);
  }

  const session = {
    get defaultSession() {
      needReady('session');
      if (defaultSession) return defaultSession;
      let languages = ['en-US'];
      defaultSession = Object.assign(new EventEmitter(), {
        setPermissionRequestHandler: vi.fn(),
        setPermissionCheckHandler: vi.fn(),
        setSpellCheckerEnabled: vi.fn(),
        setSpellCheckerLanguages: (codes) => (languages = codes),
      });
      app.emit('session-created', defaultSession);
      queueMicrotask(() => dictionaryDownloads.push(...languages));
      return defaultSession;
    },
  };

  class BrowserWindow extends EventEmitter {
    /** Whether the page cancels `beforeunload`. */
    hasUnsavedChanges = false;
    loadURL = vi.fn(async () => {});
    isMinimized = vi.fn(() => false);
    restore = vi.fn();
    focus = vi.fn(() => this.needAlive());
    isDestroyed = () => !windows.includes(this);
    reloaded = vi.fn(() => this.webContents.emit('did-navigate'));
    webContents = Object.assign(new EventEmitter(), {
      session: session.defaultSession,
      setWindowOpenHandler: vi.fn(),
      navigationHistory: { canGoToOffset: vi.fn(() => true), goToOffset: vi.fn() },
      reload: () => this.unload(this.reloaded),
    });

    constructor(readonly options) {
      super();
      windows.push(this);
    }

    close() {
      this.needAlive();
      if (isPrevented(this, 'close')) isQuitting = false;
      else this.unload(() => this.destroy());
    }

    /** The page answers from another process, and so later. Its objection calls a quit off. */
    private unload(proceed: () => void) {
      setImmediate(() => {
        if (!this.hasUnsavedChanges || isPrevented(this.webContents, 'will-prevent-unload')) {
          proceed();
        } else {
          isQuitting = false;
        }
      });
    }

    private destroy() {
      if (this.isDestroyed()) return;
      windows.splice(windows.indexOf(this), 1);
      this.emit('closed');
      if (isQuitting) finishQuit();
      else app.emit('window-all-closed');
    }

    private needAlive() {
      if (this.isDestroyed()) throw new Error('Object has been destroyed');
    }
  }

  function finishQuit() {
    if (isPrevented(app, 'will-quit')) isQuitting = false;
    else app.exit(0);
  }

  const app = Object.assign(new EventEmitter(), {
    requestSingleInstanceLock: vi.fn(() => true),
    releaseSingleInstanceLock: vi.fn(),
    whenReady: () => readiness.promise,
    getPath: (name: string) => (name === 'userData' ? folder : `/${name}`),
    exit: vi.fn(),
    quit: vi.fn(() => {
      if (isQuitting || isPrevented(app, 'before-quit')) return;
      isQuitting = true;
      if (windows.length === 0) finishQuit();
      else windows[0].close();
    }),
  });

  function showMessageBox(...args) {
    needReady('dialog');
    const [options, parent] = args.reverse();
    const { promise, resolve } = Promise.withResolvers();
    const box = {
      ...options,
      parent,
      blocks: platform === 'darwin' && !parent,
      answer(label = 'OK') {
        const response = (options.buttons ?? ['OK']).indexOf(label);
        if (response < 0) throw new Error(`The box has no button ${label}`);
        boxes.splice(boxes.indexOf(box), 1);
        resolve({ response });
      },
    };
    boxes.push(box);
    return promise;
  }

  function becomeReady() {
    isReady = true;
    readiness.resolve();
  }
  if (isReady) becomeReady();

  /** Starts a download, whose Save dialog gives `path`, or an empty one if it is cancelled. */
  function download(name: string, path: string) {
    const item = Object.assign(new EventEmitter(), {
      getFilename: () => name,
      getSavePath: () => path,
      setSaveDialogOptions: vi.fn(),
      cancel: vi.fn(() => item.emit('done', {}, 'cancelled')),
    });
    session.defaultSession.emit('will-download', {}, item);
    return item;
  }

  return {
    app,
    BrowserWindow,
    session,
    dialog: { showMessageBox, showOpenDialog: vi.fn() },
    Menu: { buildFromTemplate: (template) => template, setApplicationMenu: vi.fn() },
    nativeTheme: { shouldUseDarkColors: true },
    shell: { showItemInFolder: vi.fn() },
    windows,
    boxes,
    dictionaryDownloads,
    becomeReady,
    download,
  };
}
