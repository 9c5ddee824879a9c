import { expect, test } from 'vitest';
import { pelorusJson, scratchPaths } from '../support/app';
import { TRACKED, receiverAt, receiverLog } from '../support/receiverLog';
import { rinex } from '../support/skyFiles';
import {
  browserSessions,
  button,
  COLORS,
  drop,
  expectAccessible,
  goTo,
  panel,
  pixelsOf,
  textOf,
} from './support';

const scratch = scratchPaths();
const open = browserSessions();

test('two dropped files become a run without errors, and a truth brings them back', async () => {
  const archive = scratch();
  const { page, complaints } = await open(archive);
  const dialog = page.getByRole('dialog');
  const isBlocked = (t: number, prn: number) => t === 30 && prn > TRACKED[2].prn;
  const errorM = (t: number, prn: number) => (isBlocked(t, prn) ? NaN : Math.sin(t * prn));
  const log = { '<b>roof.obs': receiverLog({ errorM, isAtRest: true }) };
  const solve = async () => {
    await button(dialog, 'Solve').click();
    await dialog.waitFor({ state: 'hidden' });
  };

  await drop(page, log);
  await expect
    .poll(() => textOf(dialog))
    .toMatch(/<b>roof.obs .* 60 epochs .* Add a navigation file/);
  await drop(page, { 'day.nav': rinex(2) });
  await dialog.getByText(/^Navigation/).waitFor();
  await expectAccessible(page, 'solving', 'dialog');
  await solve();
  const inspector = () => textOf(panel(page, 'This epoch'));
  await expect.poll(inspector).toMatch(/From the mean, and σ/);
  expect(await textOf(page.locator('main'))).toMatch(/no truth.*no ionosphere terms/);
  expect(await textOf(page.locator('.plot-scroller'))).toMatch(
    /^(?!.*error).*σ.*DOP.*(innovations|residuals)/,
  );
  await expect
    .poll(async () => (await pixelsOf(panel(page, 'Map'), COLORS.imm)).length)
    .toBeGreaterThan(30);
  await goTo(page, 30);
  await expect.poll(inspector).toMatch(/least-squares has no fix|no fix/i);
  await expectAccessible(page, 'a station');

  await drop(page, { 'day.nav': rinex(4), ...log });
  await dialog.getByLabel('True point').fill(receiverAt(0).join(', '));
  await dialog.getByLabel('A simulation with no atmosphere').check();
  await solve();
  await expect.poll(inspector).toMatch(/Position error and σ/);
  expect(pelorusJson(archive, 'show', '3').solutions[2].measures.rssPositionErrorM).toBeLessThan(1);
  expect(complaints).toEqual([]);
});
