import { resolve } from 'node:path';
import { _electron } from 'playwright-core';
import { expect, test } from 'vitest';
import { findElectronPackage, installedBinary } from '../../src/main/cli/electronBinary';
import { INSTALLATION, pelorusJson, scratchPaths } from '../support/app';
import { goTo, textOf } from './support';

const scratch = scratchPaths();
const { packageDirectory } = INSTALLATION;
/** The program of an app that `npm run dist` has packaged. With it, the test never skips. */
const packaged = process.env.PELORUS_APP;
const binary = packaged
  ? resolve(packaged)
  : installedBinary(findElectronPackage(packageDirectory));

function obstacle(): string | undefined {
  if (packaged) return undefined;
  if (!binary) return 'Electron’s binary is not installed ("npx install-electron" fetches it)';
  const hasDisplay =
    process.platform !== 'linux' || process.env.DISPLAY || process.env.WAYLAND_DISPLAY;
  return hasDisplay ? undefined : 'there is no display (try "xvfb-run npm test")';
}

test('the Electron window opens the study’s run, obeys its menu, and quits', async ({ skip }) => {
  const reason = obstacle();
  if (reason) {
    process.stderr.write(`The Electron smoke test is skipped: ${reason}.\n`);
    skip(reason);
  }
  const archive = scratch();
  const app = await _electron.launch({
    executablePath: binary,
    // Otherwise Playwright adds --no-sandbox, and the test passes where a user's launch would abort.
    // Chromium has no sandbox for root.
    chromiumSandbox: process.getuid?.() !== 0,
    // Its own profile, so that a Pelorus that is open does not hold the single-instance lock.
    args: [...(packaged ? [] : [packageDirectory]), `--user-data-dir=${scratch('profile')}`],
    env: { ...process.env, PELORUS_ARCHIVE: archive, ELECTRON_RUN_AS_NODE: undefined },
  });
  try {
    const page = await app.firstWindow();
    await goTo(page, 2560);
    expect(await textOf(page.getByRole('region', { name: 'This epoch' }))).toContain(
      'weak direction',
    );
    const languages = await app.evaluate(({ session }) =>
      process.platform === 'darwin' ? [] : session.defaultSession.getSpellCheckerLanguages(),
    );
    expect(languages).toEqual([]);
    await app.evaluate(({ Menu }) => {
      const items = Menu.getApplicationMenu().items.flatMap((menu) => menu.submenu?.items ?? []);
      items.find(({ label }) => label === 'New Run…').click();
    });
    await page.getByRole('dialog', { name: 'New run' }).waitFor();
  } finally {
    await app.close();
  }
  expect(pelorusJson(archive, 'list')).toHaveLength(1);
});
