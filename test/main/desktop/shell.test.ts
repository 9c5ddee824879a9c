import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { startServer } from '../../../src/main/http/server';
import { INSTALLATION, pelorus, scratchPaths } from '../../support/app';
import { createFakeElectron, isPrevented } from '../../support/fakeElectron';

const scratch = scratchPaths();
const archive = scratch();
pelorus(archive, 'run', '--until', '5');

function newFolder() {
  const folder = scratch('folder');
  mkdirSync(folder);
  return folder;
}

function installFake(options = {}) {
  const electron = createFakeElectron({ folder: newFolder(), ...options });
  vi.resetModules();
  vi.doMock('electron', () => electron);
  return electron;
}

async function begin({ platform = 'linux', archiveFile = archive, files = [], ...options } = {}) {
  const electron = installFake({ platform, ...options });
  const { runShell } = await import('../../../src/main/desktop/shell');
  const starting = startServer(INSTALLATION, archiveFile);
  onTestFinished(async () => (await starting.catch(() => null))?.close());
  const running = runShell(archiveFile, () => starting, platform as NodeJS.Platform, files);
  return { ...electron, starting, running };
}

async function launch(options = {}) {
  const begun = await begin(options);
  await begun.running;
  const server = await begun.starting;
  const click = (label: string) =>
    begun.Menu.setApplicationMenu.mock.calls[0][0]
      .flatMap(({ submenu }) => submenu ?? [])
      .find((item) => item.label === label)
      .click();
  /** Waits for the one box, which must not block, and answers it. */
  const answer = async (message: RegExp, button?: string) => {
    await expect.poll(() => begun.boxes.length).toBe(1);
    const [box] = begun.boxes;
    expect([box.message, box.blocks]).toEqual([expect.stringMatching(message), false]);
    box.answer(button);
    await settle();
    return box;
  };
  const expectExit = () =>
    expect.poll(() => begun.app.exit.mock.calls, { timeout: 20_000 }).toEqual([[0]]);
  return { ...begun, server, window: begun.windows[0], click, answer, expectExit };
}

/** Lets the stand-in's page answer, and the shell act on that. */
async function settle() {
  for (let turn = 0; turn < 4; turn++) await nextTurn();
}

function ask(url: string, route: string, init = {}) {
  const headers = {
    authorization: `Bearer ${new URL(url).searchParams.get('token')}`,
    'content-type': 'application/json',
  };
  return fetch(new URL(`/api/v1${route}`, url), { headers, ...init });
}

/** Listens as the page does. */
async function nextCommand(events: Response) {
  let received = '';
  for await (const chunk of events.body.pipeThrough(new TextDecoderStream())) {
    received += chunk;
    const command = /"command":"(.*?)"/.exec(received)?.[1];
    if (command) return command;
  }
}

test('the built entry opens a window on a server that has the study’s run, and quits with it', async () => {
  const { app, windows } = installFake();
  vi.stubEnv('PELORUS_ARCHIVE', scratch());
  await import('../../../out/main/index.js');
  await expect.poll(() => windows, { timeout: 50_000 }).toHaveLength(1);

  const [url] = windows[0].loadURL.mock.calls[0];
  expect(await (await fetch(url)).text()).toContain('<title>Pelorus</title>');
  expect(await (await ask(url, '/runs')).json()).toHaveLength(1);

  windows[0].close();
  await expect.poll(() => app.exit.mock.calls, { timeout: 10_000 }).toEqual([[0]]);
  await expect(fetch(url)).rejects.toThrow();
});

test('the window is sandboxed, goes to no other origin, is granted nothing, and fetches no dictionary', async () => {
  const { window, server, dictionaryDownloads } = await launch();
  expect(window.options.webPreferences).toEqual({
    sandbox: true,
    contextIsolation: true,
    nodeIntegration: false,
    spellcheck: false,
  });

  const { webContents } = window;
  const isBlocked = (url: string) => isPrevented(webContents, 'will-navigate', { url });
  const { origin } = new URL(server.url);
  expect(isBlocked(`${origin}/api/v1/runs`)).toBe(false);
  expect(
    ['https://other.example/', `${origin}@other.example/`, 'file:///x', '?'].every(isBlocked),
  ).toBe(true);
  expect(webContents.setWindowOpenHandler.mock.calls[0][0]()).toEqual({ action: 'deny' });

  const { session } = webContents;
  const answer = vi.fn();
  session.setPermissionRequestHandler.mock.calls[0][0](webContents, 'geolocation', answer);
  expect(answer).toHaveBeenCalledWith(false);
  expect(session.setPermissionCheckHandler.mock.calls[0][0]()).toBe(false);
  expect(session.setSpellCheckerEnabled).toHaveBeenCalledWith(false);
  expect(dictionaryDownloads).toEqual([]);
});

test('a page that crashes is loaded again, without the run that it showed', async () => {
  const { window, server, answer } = await launch();
  window.webContents.emit('did-navigate-in-page', {}, `${server.url}#run=1`);
  window.webContents.emit('render-process-gone', {}, { reason: 'oom' });
  expect((await answer(/stopped working/, 'Reload')).detail).toContain('memory');
  expect(window.loadURL.mock.calls).toEqual([[server.url], [server.url]]);
});

describe('the menu', () => {
  test('sends a command to the page, and goes back and forward', async () => {
    const { click, server, window } = await launch();
    const events = await ask(server.url, '/events');
    click('New Run…');
    expect(await nextCommand(events)).toBe('new-run');

    const history = window.webContents.navigationHistory;
    click('Back');
    click('Forward');
    history.canGoToOffset.mockReturnValue(false);
    click('Forward');
    expect(history.goToOffset.mock.calls).toEqual([[-1], [1]]);
  });

  test('on macOS opens a closed window where it was, whose page then gets the command', async () => {
    const { app, click, server, window, windows } = await launch({ platform: 'darwin' });
    window.webContents.emit('did-navigate-in-page', {}, new URL('/#run=1&t=5', server.url).href);
    window.close();
    await settle();
    expect([windows, app.quit.mock.calls]).toEqual([[], []]);

    click('Plan the Sky…');
    expect(windows[0].loadURL.mock.calls).toEqual([[`${server.url}#run=1&t=5`]]);
    expect(await nextCommand(await ask(server.url, '/events'))).toBe('plan-sky');

    windows[0].close();
    await settle();
    app.emit('activate');
    await expect.poll(() => windows).toHaveLength(1);
  });

  test('opens files from the last one’s folder, in the next launch too, while it is there', async () => {
    const [folder, chosen] = [newFolder(), join(newFolder(), 'a.gpx')];
    writeFileSync(chosen, 'content');
    const choose = async (filePaths: string[]) => {
      const { click, dialog, server, window } = await launch({ folder });
      dialog.showOpenDialog.mockResolvedValue({ filePaths });
      click('Open…');
      await expect.poll(() => dialog.showOpenDialog).toHaveBeenCalledOnce();
      await expect.poll(() => server.service.offers.list()).toHaveLength(filePaths.length);
      const [parent, { defaultPath }] = dialog.showOpenDialog.mock.calls[0];
      expect(parent).toBe(window);
      return defaultPath;
    };
    expect(await choose([chosen])).toBe('/home');
    expect(await choose([])).toBe(dirname(chosen));
    rmSync(dirname(chosen), { recursive: true });
    expect(await choose([])).toBe('/home');
  });
});

describe('a second launch', () => {
  test('quits without starting', async () => {
    const { app } = installFake();
    app.requestSingleInstanceLock.mockReturnValue(false);
    const { runShell } = await import('../../../src/main/desktop/shell');
    const start = vi.fn();
    await runShell(archive, start, 'linux');
    expect([app.exit.mock.calls, start.mock.calls]).toEqual([[[0]], []]);
  });

  test('brings the first forward, and is answered before a box refuses another archive', async () => {
    const { app, answer, boxes, server, window, windows } = await launch({ platform: 'darwin' });
    window.isMinimized.mockReturnValue(true);
    app.emit('second-instance', {}, [], '', { archiveFile: archive });
    app.emit('second-instance', {}, [], '', null);
    vi.spyOn(server.service, 'archiveFile', 'get').mockReturnValue('repaired.sqlite');
    app.emit('second-instance', {}, [], '', { archiveFile: 'repaired.sqlite' });
    await settle();
    expect([window.restore.mock.calls.length, windows.length, boxes]).toEqual([3, 1, []]);

    window.close();
    await settle();
    app.emit('second-instance', {}, [], '', { archiveFile: 'other.sqlite' });
    // Electron runs the microtasks before it answers.
    for (let task = 0; task < 10; task++) await Promise.resolve();
    expect(boxes).toEqual([]);
    expect((await answer(/already open/)).detail).toBe(
      'It has repaired.sqlite open. Quit it to open other.sqlite.',
    );
  });
});

test('files that come before the app is ready are offered to the page, once each', async () => {
  const first = scratch('a.gpx');
  writeFileSync(first, 'content');
  const { app, becomeReady, running, starting, windows } = await begin({
    files: [first],
    isReady: false,
  });
  expect(isPrevented(app, 'open-file', {}, '/b.kml')).toBe(true);
  app.emit('second-instance', {}, [], '', { archiveFile: archive, files: ['/c.igc'] });
  const { offers } = (await starting).service;
  await settle();
  becomeReady();
  await running;
  expect(offers.list().map(({ name }) => name.slice(-5))).toEqual(['a.gpx', 'b.kml', 'c.igc']);
  expect(windows).toHaveLength(1);

  const take = async (id: number) =>
    (await ask((await starting).url, `/offers/${id}`, { method: 'DELETE' })).text();
  expect(await take(1)).toBe('content');
  expect(await take(1)).toContain('not on offer');
  expect(await take(2)).toContain('no such file');
});

test('an archive that cannot be opened is reported in a box, once there can be one', async () => {
  vi.spyOn(console, 'error').mockImplementation(() => {});
  const archiveFile = scratch();
  writeFileSync(archiveFile, 'not a database');
  const { app, becomeReady, boxes, running, starting, windows } = await begin({
    archiveFile,
    isReady: false,
  });
  await expect(starting).rejects.toThrow();
  await settle();
  becomeReady();
  await expect.poll(() => boxes[0]?.detail).toContain('not a Pelorus archive');
  expect(app.releaseSingleInstanceLock).toHaveBeenCalled();
  boxes[0].answer();
  await running;
  expect([app.exit.mock.calls, windows]).toEqual([[[1]], []]);
});

test('an export says whether it was saved, unless the user cancelled it', async () => {
  const { answer, boxes, download, shell } = await launch();
  const saved = download('run-1.csv', '/flights/mine.csv');
  expect(saved.setSaveDialogOptions.mock.calls[0][0].title).toBe('Export');
  saved.emit('updated', {}, 'progressing');
  saved.emit('done', {}, 'completed');
  await answer(/^mine.csv is saved/, 'Show in Folder');
  expect(shell.showItemInFolder).toHaveBeenCalledWith('/flights/mine.csv');

  download('run-1.gpx', '').emit('done', {}, 'interrupted');
  await answer(/^run-1.gpx was not saved/);

  const resumable = download('run-1.kml', '/full/run-1.kml');
  resumable.emit('updated', {}, 'interrupted');
  await answer(/^run-1.kml was not saved/);
  expect(resumable.cancel).toHaveBeenCalled();

  download('run-1.pos', '').emit('done', {}, 'cancelled');
  await settle();
  expect(boxes).toEqual([]);
});

describe('when the page has unsaved changes', () => {
  const DISCARD = /Discard what is not saved/;

  test('a reload asks each time, and is not taken for a close that was called off', async () => {
    const { answer, window } = await launch();
    window.hasUnsavedChanges = true;
    window.close();
    await answer(DISCARD, 'Stay');
    window.webContents.reload();
    await answer(DISCARD, 'Discard');
    window.webContents.reload();
    await answer(DISCARD, 'Stay');
    expect([window.reloaded.mock.calls.length, window.isDestroyed()]).toEqual([1, false]);
  });

  test('a quit that is called off leaves the server running, and a later close is only a close', async () => {
    const { answer, app, server, window } = await launch({ platform: 'darwin' });
    window.hasUnsavedChanges = true;
    app.quit();
    await settle();
    app.quit();
    await settle();
    await answer(DISCARD, 'Stay');
    window.close();
    await answer(DISCARD, 'Discard');
    expect(window.isDestroyed()).toBe(true);
    expect((await ask(server.url, '/runs')).status).toBe(200);
  });

  test.for(['darwin', 'win32'])(
    'a quit on %s goes through once they are discarded',
    async (platform) => {
      const { answer, app, expectExit, window } = await launch({ platform });
      window.hasUnsavedChanges = true;
      app.quit();
      await answer(DISCARD, 'Discard');
      await expectExit();
    },
  );
});

describe('while work is unfinished', () => {
  const QUIT = /cancel what is still running/;

  test('closing the window asks, and asks again if the page then kept it open', async () => {
    const { answer, expectExit, server, window } = await launch();
    const body = JSON.stringify({ kind: 'montecarlo', seeds: '1-10000', workers: 1 });
    const { title } = await (
      await ask(server.url, '/experiments', { method: 'POST', body })
    ).json();
    window.close();
    expect((await answer(QUIT, 'Stay')).detail).toBe(title);

    window.hasUnsavedChanges = true;
    window.close();
    await answer(QUIT, 'Quit');
    await answer(/Discard/, 'Stay');
    expect(server.service.jobs.list()).toMatchObject([{ status: 'running' }]);

    window.close();
    await answer(QUIT, 'Quit');
    await answer(/Discard/, 'Discard');
    await expectExit();
  });

  test('on macOS the window closes unasked, and a quit opens one to ask in', async () => {
    const { answer, app, download, expectExit, window } = await launch({ platform: 'darwin' });
    download('run-1.csv', '/run-1.csv');
    window.close();
    await settle();
    expect(window.isDestroyed()).toBe(true);
    app.quit();
    expect((await answer(QUIT, 'Quit')).detail).toBe('Saving run-1.csv');
    await expectExit();
  });
});

test('while the server closes, neither a second quit nor a launch disturbs it', async () => {
  const { app, expectExit, server, windows } = await launch({ platform: 'darwin' });
  const closing = Promise.withResolvers<void>();
  const close = vi.spyOn(server, 'close').mockReturnValueOnce(closing.promise);
  app.quit();
  await settle();
  app.quit();
  app.emit('activate');
  await settle();
  expect([app.exit.mock.calls, windows, close.mock.calls]).toEqual([[], [], [[]]]);
  expect(app.releaseSingleInstanceLock).toHaveBeenCalled();
  closing.resolve();
  await expectExit();
});
