import { expect, test } from 'vitest';
import { pelorusJson, scratchPaths } from '../support/app';
import { browserSessions, expectAccessible, goTo, pixelsOf, textOf } from './support';

const scratch = scratchPaths();
const open = browserSessions();

test('a plot of many satellites singles one out, and the fix status and the roll are read out', async () => {
  const archive = scratch();
  const flags = [
    '--sky',
    'gps-24',
    '--set',
    'receiver.channels=all',
    '--set',
    'receiver.maskDeg=0',
  ];
  pelorusJson(archive, 'run', ...flags, '--until', '200', '--filter', 'least-squares');
  const plots = ['fix-status', 'roll', 'elevation', 'cn0'];
  const { page, complaints } = await open(archive, { preferences: { plots } });
  const figure = (name: string) => page.getByRole('figure', { name });

  // The aircraft is then in its first turn, at the bank limit.
  await goTo(page, 175);
  await expect
    .poll(() => textOf(figure('Roll')))
    .toMatch(/simulated (29|30)\.\d The simulated attitude/);
  expect(await textOf(figure('Fix status'))).toBe('Fix status least-squares single');
  expect(await figure('C/N₀').count()).toBe(0);

  const [first, second] = await figure('Elevation').getByRole('button').all();
  const pixelsOfFirst = async () =>
    (await pixelsOf(figure('Elevation').locator('canvas'), '#c792ea')).length;
  await second.click();
  await expect.poll(pixelsOfFirst).toBe(0);
  await first.click();
  await expect.poll(pixelsOfFirst).toBeGreaterThan(20);
  await first.click();
  expect(await figure('Elevation').getByRole('button', { pressed: true }).count()).toBe(0);
  await expectAccessible(page, 'plots', '.plot-scroller');
  expect(complaints).toEqual([]);
});
