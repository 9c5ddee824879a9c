import { expect, test } from 'vitest';
import { pelorusJson, scratchPaths } from '../support/app';
import { ALL_PLOT_IDS } from '../support/plots';
import { route } from '../support/scenarios';
import { browserSessions, button, goTo, panel, textOf, timeOf } from './support';

const scratch = scratchPaths();
const open = browserSessions({ needsWebgl: true });

test('odd runs replay, in every view, one after another', async () => {
  const runs: [string[], RegExp][] = [
    [['--sky', 'phase-3', '--set', route([89, 0], [89, 180]), '--until', '600'], /89\.99\d+° N/],
    [['--set', 'receiver.maskDeg=90', '--until', '600'], /No satellite is in view/],
    [
      ['--set', 'receiverClock.frequencyNoiseNsps=1e6', '--until', '600'],
      /Diverged at [\d.]+ s: the/,
    ],
    [['--until', '0'], /with 4.23/],
  ];
  const archive = scratch();
  const filters = ['--filter', 'case-21', '--filter', 'imm'];
  // The window opens on the newest.
  for (const [flags] of runs.toReversed()) pelorusJson(archive, 'run', ...flags, ...filters);
  const { page, complaints } = await open(archive, {
    globe: 'shown',
    preferences: { plots: ALL_PLOT_IDS },
  });
  await button(page, 'Follow').click();

  for (const [index, [flags, expected]] of runs.entries()) {
    const timeS = Math.min(466, Number(flags.at(-1)));
    await page.getByRole('button', { name: `Run ${runs.length - index} ·` }).click();
    await button(page, ['Flight', 'Sky', 'Chase', 'Flight'][index]).click();
    await expect
      .poll(async () => (await goTo(page, timeS), textOf(panel(page, 'This epoch'))))
      .toMatch(expected);
    await expect
      .poll(() => textOf(page.getByLabel('Globe legend')))
      .toContain(`at ${await timeOf(page)} s`);
    expect(await textOf(page.locator('body'))).not.toMatch(/NaN|Infinity|failed/);
  }
  expect(complaints).toEqual([]);
});
