import { expect, test } from 'vitest';
import { pelorusJson, scratchPaths } from '../support/app';
import { browserSessions, button, goTo, panel, textOf, timeOf } from './support';

const scratch = scratchPaths();
const open = browserSessions();

test('a what-if moves none of its switches, and every view of the sky follows it', async () => {
  const archive = scratch();
  const ramp = 'faults.clockRamps=[{"id":"G01","startS":300,"rateNsps":1}]';
  pelorusJson(archive, 'run', '--filter', 'case-21', '--until', '1400', '--set', ramp);
  const { page, complaints } = await open(archive);
  await page.setViewportSize({ width: 1280, height: 720 });
  await goTo(page, 1150);
  const events = () => textOf(page.getByLabel('Event list'));
  expect(await events()).toContain('G01’s clock');
  const strip = () => page.locator('.scrubber canvas').evaluate((canvas) => canvas.toDataURL());
  const stripBefore = await strip();

  const g01 = page.getByRole('checkbox', { name: 'G01' });
  await g01.scrollIntoViewIfNeeded();
  const box = await g01.boundingBox();
  for (const isChecked of [false, true, false]) {
    await page.mouse.click(box.x + 5, box.y + 5);
    await expect.poll(async () => (await events()).includes('G01')).toBe(isChecked);
    expect(await g01.boundingBox()).toEqual(box);
  }
  for (const name of ['Events', 'Playback']) {
    expect(await textOf(panel(page, name))).toContain('What if: without G01');
  }
  await expect.poll(async () => (await strip()) === stripBefore).toBe(false);
  await button(page, 'Go to worst').click();
  expect(await timeOf(page)).toBe(0);

  expect(await textOf(panel(page, 'This epoch'))).toMatch(
    /Above sea level 3\d m Above the ellipsoid \d m/,
  );
  expect(complaints).toEqual([]);
});

test('the view outlasts another screen and a reload, and overlays come and go', async () => {
  const archive = scratch();
  for (const untilS of ['700', '3000']) {
    pelorusJson(archive, 'run', '--filter', 'case-1', '--filter', 'case-21', '--until', untilS);
  }
  const { page, complaints } = await open(archive);
  await goTo(page, 1000);
  const axis = () => textOf(page.getByLabel('Time axis'));
  const wholeAxis = await axis();
  await button(page, 'Zoom time in').click();
  await page.locator('.plot-area').dblclick({ position: { x: 30, y: 50 } });
  expect([await axis(), await timeOf(page)]).toEqual([wholeAxis, 1000]);

  await button(page, 'Compare').click();
  await button(page, 'By phase').click();
  const setOverlay = async (isOn: boolean) => {
    await button(page, 'Overlay').click();
    await page.getByRole('group', { name: 'Run 1:' }).getByLabel('case-21').setChecked(isOn);
    await button(page, 'Close').click();
    await overlay.waitFor({ state: isOn ? 'attached' : 'detached' });
  };
  const rows = page.getByRole('table', { name: 'Measures by phase' }).locator('tbody tr');
  const overlay = rows.filter({ hasText: 'run 1' });
  await setOverlay(true);
  await overlay.getByRole('checkbox').uncheck();
  await setOverlay(false);
  await setOverlay(true);
  expect(await overlay.getByRole('checkbox').isChecked()).toBe(true);
  // It ends before the geometry is at its worst, and so has the least error over its whole run.
  const wholeM = (await rows.locator('td:first-of-type').allInnerTexts()).map(Number);
  expect(Math.min(...wholeM)).toBe(wholeM[2]);
  expect(await textOf(overlay)).toContain(
    'lined up by its start · errors from its truth · over its own 700 s',
  );
  expect(await overlay.locator('td:first-of-type.best').count()).toBe(0);
  expect(await rows.locator('td:first-of-type.best').count()).toBe(1);

  await rows.first().getByRole('checkbox').uncheck();
  await button(page, 'Zoom time in').click();
  await button(page, 'Map layers').click();
  await page.getByLabel('By GDOP').check();
  await page.keyboard.press('Escape');
  await button(page, 'Whole flight').click();
  await page.getByRole('button', { name: 'Zoom in', exact: true }).click();
  const speed = page.getByLabel('Speed', { exact: true });
  await speed.selectOption('3');
  await speed.blur();
  const view = async () => ({
    texts: [await axis(), await textOf(page.getByLabel('Map legend')), await rows.count()],
    scale: await page.locator('.leaflet-control-scale-line').evaluate((bar) => bar.outerHTML),
    isFirstShown: await rows.first().getByRole('checkbox').isChecked(),
    timeS: await timeOf(page),
    speed: await speed.inputValue(),
  });
  const before = await view();
  await page.keyboard.press('e');
  await panel(page, 'Map').waitFor({ state: 'detached' });
  await page.keyboard.press('e');
  await expect.poll(view).toEqual(before);
  await page.reload();
  await expect.poll(view).toEqual(before);

  pelorusJson(archive, 'delete', '1');
  await expect.poll(() => textOf(page.getByLabel('Run list'))).not.toContain('700 s');
  await setOverlay(false);
  expect(complaints).toEqual([]);
});
