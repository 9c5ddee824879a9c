import type { Locator, Page } from 'playwright-core';
import { expect, test } from 'vitest';
import { compact } from '@shared/format';
import { pelorusJson, scratchPaths } from '../support/app';
import { browserSessions, button, expectAccessible, goTo, panel, textOf } from './support';

const scratch = scratchPaths();
const open = browserSessions();

const HOSTILE = '<img src=x onerror=alert(1)> & "co"';

function spreadText({ median, p10, p90 }): string {
  return `${compact(median)} ${compact(p10)}–${compact(p90)}`;
}

/** Opens a trial, comes back, and gives the run that was shown. */
async function replay(page: Page, archive: string, act: () => Promise<void>) {
  await act();
  await button(page, 'Back to the experiment').waitFor();
  const [, id] = /Run (\d+)/.exec(await textOf(page.locator('.run.selected:visible')));
  await button(page, 'Back to the experiment').click();
  return pelorusJson(archive, 'show', id);
}

function cellOf(table: Locator, row: number, column: number): Locator {
  return table.locator('tbody tr').nth(row).locator('td').nth(column);
}

test('a Monte Carlo is started, read, replayed from and deleted', async () => {
  const archive = scratch();
  const { page, complaints } = await open(archive);
  await page.keyboard.press('e');
  await page.getByRole('button', { name: /^Monte Carlo/ }).click();
  await page.getByLabel('Seeds').fill('9-3');
  expect(await textOf(page.getByRole('alert'))).toContain('rising range of 1 to 100000 seeds');
  await page.getByLabel('Seeds').fill('11-17');
  await page.getByLabel('until').fill('700');
  await page.getByLabel('Name', { exact: true }).fill(HOSTILE);
  await button(page, 'Run').click();
  await page.getByRole('heading', { name: HOSTILE }).waitFor();

  const { solutions, details } = pelorusJson(archive, 'experiments', '1', '--details');
  const shown = solutions.findIndex(({ filter }) => filter === 'case-21');
  await button(page, 'case-21').click();
  await page.getByLabel('Measure').selectOption('maxVelocityErrorMps');
  const table = page.getByRole('table', { name: 'Spread by phase' });
  for (const [index, { measures }] of [solutions[shown], ...solutions[shown].phases].entries()) {
    expect(await textOf(cellOf(table, shown, index + 1))).toBe(
      spreadText(measures.maxVelocityErrorMps),
    );
  }
  await expectAccessible(page, 'Monte Carlo');

  const values: number[] = details.solutions[shown].trials.maxVelocityErrorMps;
  const worst = await replay(page, archive, () =>
    page.getByRole('button', { name: /^Worst/ }).click(),
  );
  expect(worst.seed).toBe(11 + values.indexOf(Math.max(...values)));
  expect(worst.solutions[0].measures.maxVelocityErrorMps).toBe(Math.max(...values));

  // The filter and the measure are as they were left, and a trial is flown only once.
  const distribution = page.getByRole('application', { name: /^Trials/ });
  expect(await textOf(page.locator(':focus'))).toMatch(/^Worst/);
  await distribution.press('End');
  expect((await replay(page, archive, () => distribution.press('Enter'))).id).toBe(worst.id);

  await button(page, 'Delete the experiment').click();
  await button(page, 'Delete it for good').click();
  await page.getByText('No experiments yet.').waitFor();
  expect(complaints).toEqual([]);
});

test('Table 5.4 is a heat map whose cells replay, and a long job can be cancelled', async () => {
  const archive = scratch();
  const { page, complaints } = await open(archive, { preferences: { theme: 'light' } });
  await button(page, 'Experiments').click();
  await button(page, 'New experiment').click();
  await button(page.getByRole('dialog'), 'Sweep').click();
  await page.getByLabel('Seeds').fill('1-500');
  await button(page, 'Run').click();
  await page.getByRole('progressbar').waitFor();
  await button(page, 'Cancel').click();

  await page.getByLabel('Values of parameter 1').fill('1, 2, 1');
  expect(await textOf(page.getByRole('alert'))).toBe('receiver.rangeNoiseM is given 1 twice.');
  await button(page, 'Fill in Table 5.4').click();
  await button(page, 'Discard').click();
  await page.getByLabel('Seeds').fill('1-2');
  await expectAccessible(page, 'form', 'dialog');
  await button(page, 'Run').click();
  const heatMap = page.getByRole('table', { name: 'Heat map' });
  await heatMap.waitFor();

  const [{ id }, ...others] = pelorusJson(archive, 'experiments');
  expect(others).toEqual([]);
  const point = pelorusJson(archive, 'experiments', String(id)).solutions.find(
    ({ parameters }) => parameters.variance === 0.1875 && parameters.tau === 5,
  );
  expect(await textOf(cellOf(heatMap, 1, 2))).toBe(spreadText(point.measures.rssPositionErrorM));
  await expectAccessible(page, 'heat map');
  await button(page, 'Worst seed').click();
  expect(await replay(page, archive, () => cellOf(heatMap, 1, 2).click())).toMatchObject({
    seed: point.worstSeed,
    durationS: 598.75,
    solutions: [{ filter: point.filter }],
  });
  expect(complaints).toEqual([]);
});

test('the study and an Allan deviation from the command line appear in the window', async () => {
  const archive = scratch();
  const { page, complaints } = await open(archive);
  const { cases } = pelorusJson(archive, 'study', '--seeds', '4');
  await page.keyboard.press('e');
  const table = page.getByRole('table', { name: 'Cases' });
  const { printed, measures } = cases[0].phases[0];
  const sign = printed.rssPositionErrorM.isReproduced ? '≈' : '≠';
  expect(await textOf(cellOf(table, 0, 0))).toContain(
    `58.7 ${sign} ${compact(measures.rssPositionErrorM.median)}`,
  );
  const missed = cases
    .flatMap(({ phases }) => phases)
    .filter((phase) =>
      phase.divergedInPrint
        ? phase.diverged === 0
        : phase.printed.rssPositionErrorM?.isReproduced === false,
    );
  expect(await table.getByText('≠').count()).toBe(missed.length);
  // Three cases with a divergence stand for the whole table, which would take axe seconds.
  await expectAccessible(page, 'study', '.scores, tbody tr:nth-child(n+9):nth-child(-n+11)');
  expect(
    await replay(page, archive, () => button(page, 'Replay case-21').press('Enter')),
  ).toMatchObject({
    seed: 4,
    solutions: [{ filter: 'case-21' }],
  });

  const { clocks } = pelorusJson(archive, 'allan', '--until', '600');
  await page.getByRole('button', { name: /Experiment 2/ }).click();
  await page.getByRole('application', { name: /^Allan/ }).press('Home');
  expect(await textOf(page.locator('.figure-area output'))).toBe(
    `receiver at τ = 1.25 s: ${clocks[0].deviation[0].toExponential(2)}`,
  );
  expect(complaints).toEqual([]);
});

test('a replay says where a solution has no fix, and a filter’s form follows its choices', async () => {
  const archive = scratch();
  const { solutions } = pelorusJson(
    archive,
    'run',
    '--filter',
    'least-squares',
    '--filter',
    'adr:rectify=never',
  );
  const { page, complaints } = await open(archive);
  const count = `${solutions[0].epochsWithoutFix} epochs with no fix`;
  expect(await textOf(page.getByLabel('Run list'))).toContain(count);
  await page
    .getByRole('button', { name: /^least-squares has no fix/ })
    .last()
    .click();
  await panel(page, 'This epoch')
    .getByText(/^No fix: /)
    .waitFor();
  await goTo(page, 6000);
  await page.getByLabel('Map legend').getByText(/±/).first().waitFor();

  await button(page, 'Compare').click();
  await button(page, 'Add filter').click();
  await page.getByLabel('Filter', { exact: true }).selectOption('aidala-davis');
  await page.getByLabel(/ qa$/).fill('2');
  await page.getByLabel(/ motion$/).selectOption('vdr');
  await page.getByLabel(/ rectify$/).fill('never');
  await button(page, 'Run').click();
  await page.getByRole('checkbox', { name: 'aidala-davis:motion=vdr,rectify=never' }).waitFor();
  expect(complaints).toEqual([]);
});
