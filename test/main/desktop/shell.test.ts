import { writeFileSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { startServer } from '../../../src/main/http/server';
import { INSTALLATION, scratchPaths } from '../../support/app';
import { filled } from '../../support/archives';
import { createFakeElectron } from '../../support/fakeElectron';

const scratch = scratchPaths();

function installFake() {
  const electron = createFakeElectron();
  vi.resetModules();
  vi.doMock('electron', () => electron);
  return electron;
}

async function launch({
  platform = 'linux',
  isFirst = true,
  archive = filled(scratch(), 'a'),
} = {}) {
  const electron = installFake();
  electron.app.requestSingleInstanceLock.mockReturnValue(isFirst);
  let server;
  const start = vi.fn(async () => (server = await startServer(INSTALLATION, archive)));
  onTestFinished(() => server?.close());
  const { runShell } = await import('../../../src/main/desktop/shell');
  await runShell(archive, start, platform);
  const windows = electron.BrowserWindow.getAllWindows();
  return { ...electron, archive, start, server, windows, window: windows[0] };
}

test('the built entry opens a window on a server that has the study’s run, and quits with it', async () => {
  const { app, BrowserWindow } = installFake();
  vi.stubEnv('PELORUS_ARCHIVE', scratch());
  await import('../../../out/main/index.js');
  await expect.poll(() => BrowserWindow.getAllWindows(), { timeout: 50_000 }).toHaveLength(1);

  const [window] = BrowserWindow.getAllWindows();
  const url = new URL(window.loadURL.mock.calls[0][0]);
  const headers = { authorization: `Bearer ${url.searchParams.get('token')}` };
  expect(await (await fetch(url)).text()).toContain('<title>Pelorus</title>');
  expect(await (await fetch(new URL('/api/v1/runs', url), { headers })).json()).toHaveLength(1);

  window.close();
  expect(app.exit).not.toHaveBeenCalled();
  await expect.poll(() => app.exit.mock.calls, { timeout: 10_000 }).toEqual([[0]]);
  await expect(fetch(url)).rejects.toThrow();
});

test('the window is sandboxed, goes to no other origin, and is granted nothing', async () => {
  const { window, server } = await launch();
  expect(window.options.webPreferences).toEqual({
    sandbox: true,
    contextIsolation: true,
    nodeIntegration: false,
  });

  const { webContents } = window;
  const isBlocked = (url: string) => {
    const preventDefault = vi.fn();
    webContents.emit('will-navigate', { url, preventDefault });
    return preventDefault.mock.calls.length > 0;
  };
  const { origin } = new URL(server.url);
  expect(isBlocked(`${origin}/api/v1/runs`)).toBe(false);
  expect(
    ['https://other.example/', `${origin}@other.example/`, 'file:///x', '?'].every(isBlocked),
  ).toBe(true);
  expect(webContents.setWindowOpenHandler.mock.calls[0][0]()).toEqual({ action: 'deny' });

  const answer = vi.fn();
  webContents.session.setPermissionRequestHandler.mock.calls[0][0](
    webContents,
    'geolocation',
    answer,
  );
  expect(answer).toHaveBeenCalledWith(false);
  expect(webContents.session.setPermissionCheckHandler.mock.calls[0][0]()).toBe(false);
});

test('a menu command reaches the page as an event', async () => {
  const { Menu, server } = await launch();
  const response = await fetch(server.url.replace('/?token=', '/api/v1/events?'), {
    headers: { authorization: `Bearer ${new URL(server.url).searchParams.get('token')}` },
  });
  const [file] = Menu.setApplicationMenu.mock.calls[0][0];
  file.submenu.find(({ label }) => label === 'New Run…').click();

  let received = '';
  for await (const chunk of response.body.pipeThrough(new TextDecoderStream())) {
    received += chunk;
    if (received.includes('command')) break;
  }
  expect(received).toContain('data: {"type":"command","command":"new-run"}');
});

test('a second instance quits without starting, and the first comes forward', async () => {
  const second = await launch({ isFirst: false });
  expect(second.app.quit).toHaveBeenCalled();
  expect(second.start).not.toHaveBeenCalled();

  const { app, archive, dialog, window, windows } = await launch();
  window.isMinimized.mockReturnValue(true);
  app.emit('second-instance', {}, [], '', { archiveFile: archive });
  await expect.poll(() => window.focus).toHaveBeenCalled();
  expect([window.restore.mock.calls, window.focus.mock.calls, windows.length]).toEqual([
    [[]],
    [[]],
    1,
  ]);
  expect(dialog.showErrorBox).not.toHaveBeenCalled();

  app.emit('second-instance', {}, [], '', { archiveFile: 'other.sqlite' });
  expect(dialog.showErrorBox.mock.calls[0][1]).toContain('Quit it to open other.sqlite');
});

test('the files of a second launch are kept while the first is still starting', async () => {
  const { app, BrowserWindow } = installFake();
  const { runShell } = await import('../../../src/main/desktop/shell');
  const archiveFile = filled(scratch(), 'a');
  const starting = startServer(INSTALLATION, archiveFile);
  onTestFinished(async () => (await starting).close());
  const running = runShell(archiveFile, () => starting, 'win32', ['a.gpx']);
  app.emit('second-instance', {}, [], '', { archiveFile, files: ['b.gpx'] });
  await running;
  expect((await starting).service.offers.list()).toHaveLength(2);
  expect(BrowserWindow.getAllWindows()).toHaveLength(1);
});

test('on macOS the app outlives its window, and opens another', async () => {
  const { app, window, windows } = await launch({ platform: 'darwin' });
  window.close();
  expect(app.quit).not.toHaveBeenCalled();
  app.emit('activate');
  await expect.poll(() => windows).toHaveLength(1);
});

test('an archive that cannot be opened is reported in a dialog', async () => {
  const archive = scratch();
  writeFileSync(archive, 'not a database');
  const { app, dialog, windows } = await launch({ archive });
  expect(dialog.showErrorBox.mock.calls[0][1]).toContain('not a Pelorus archive');
  expect([app.exit.mock.calls, windows]).toEqual([[[1]], []]);
});

test('files from the menu, a second launch and the Finder are offered to the page, once each', async () => {
  const { app, dialog, Menu, archive, server } = await launch();
  const [chosen, second, finder] = ['a.gpx', 'b.igc', 'c.kml'].map((name) => scratch(name));
  writeFileSync(chosen, 'content');
  dialog.showOpenDialog.mockResolvedValue({ filePaths: [chosen] });
  const [fileMenu] = Menu.setApplicationMenu.mock.calls[0][0];
  fileMenu.submenu.find(({ label }) => label === 'Open…').click();
  const { offers } = server.service;
  await expect.poll(() => offers.list()).toHaveLength(1);
  app.emit('second-instance', {}, [], '', { archiveFile: archive, files: [second] });
  app.emit('open-file', { preventDefault() {} }, finder);
  await expect
    .poll(() => offers.list().map(({ name }) => name.slice(-5)))
    .toEqual(['a.gpx', 'b.igc', 'c.kml']);

  expect(String(offers.take(1))).toBe('content');
  expect(() => offers.take(1)).toThrow(/not on offer/);
  expect(() => offers.take(2)).toThrow(/no such file/);
});
