// Takes pictures of the built app into test-results/, to be looked at after a change to the window.
// Name screens or tours to take only those: npm run screenshots -- dark-1440 tracks
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { launchChromium } from './chromium.js';
import { PELORUS, serve } from './serve.js';

const SCREENS = ['dark', 'light'].flatMap((colorScheme) =>
  [
    [1440, 900],
    [1100, 700],
  ].map(([width, height]) => ({
    name: `${colorScheme}-${width}`,
    colorScheme,
    viewport: { width, height },
  })),
);

const COMMANDS = [
  ['run', '--sky', 'phase-3', '--filter', 'case-21', '--name', 'Under 24 satellites'],
  [
    'edit',
    '1',
    '--tag',
    'phase 3',
    '--tag',
    'reference',
    '--notes',
    'The sky planned for the 1980s.',
  ],
  ['run'],
];

async function tour(page, capture) {
  const click = (name) => page.getByRole('button', { name, exact: true }).click();
  const choose = async (popover, role, ...names) => {
    await click(popover);
    for (const name of names) await page.getByRole(role, { name, exact: true }).click();
  };
  const goTo = async (timeS) => {
    await page.getByLabel('Time in seconds').fill(String(timeS));
    await page.keyboard.press('Enter');
  };
  const globeShows = async (text) => {
    await page.getByLabel('Globe legend').getByText(text).waitFor();
    await page.locator('.globe[aria-busy=false]').waitFor();
  };
  const inspector = page.getByRole('region', { name: 'This epoch' });
  const escape = () => page.keyboard.press('Escape');
  const dialog = async (name) => {
    await page.getByRole('dialog').waitFor();
    await capture(name);
    await escape();
  };

  await globeShows(/at [\d.]+ s/);
  await capture('start');

  await page
    .getByRole('button', { name: /^Poor geometry/ })
    .last()
    .click();
  await globeShows('at 2558.75 s');
  await capture('poor-geometry');

  await inspector.getByRole('button', { name: 'Maximise' }).click();
  await capture('inspector');
  await escape();

  await click('Chase');
  await globeShows('to scale');
  await capture('chase');

  await goTo(6685);
  await globeShows('at 6685 s');
  await capture('landing');

  await goTo(1150);
  await click('Whole flight');
  await click('Flight');
  await globeShows('at 1150 s');
  await page.getByRole('checkbox', { name: 'G07' }).uncheck();
  await choose('Map layers', 'radio', 'By error', 'GDOP at the playhead');
  await escape();
  await globeShows('What if: without G07');
  await capture('what-if');
  await click('Reset');
  await choose('Map layers', 'radio', 'By solution', 'None');
  await escape();

  await click('Compare');
  await click('Overlay');
  await page.getByRole('dialog').getByRole('checkbox').check();
  await dialog('overlay');
  await click('Search a series');
  await page.getByLabel('Value', { exact: true }).fill('400');
  await capture('compare');
  await click('Add filter');
  await dialog('add-filter');

  await click('Plots');
  await choose(
    'Choose plots',
    'checkbox',
    'Position, north',
    'Velocity, north',
    'Altimeter bias',
    'Visibility',
    'Pseudorange innovations',
    'NIS',
    'NEES',
    'Adaptation',
  );
  await capture('choose-plots');
  await escape();
  await page.keyboard.press('m');
  await capture('plots');
  await page
    .locator('.plot-scroller')
    .evaluate((element) => element.scrollTo(0, element.scrollHeight));
  await capture('plots-end');
  await escape();

  for (const name of ['New run', 'Export', 'Name, tags and notes', 'Settings', 'Keys']) {
    await click(name);
    await dialog(name.split(/\W/)[0].toLowerCase());
  }
  await click('Run again with changes');
  await page.getByLabel('Height of waypoint 3').waitFor();
  await capture('editor');
  await page.getByLabel('Height of waypoint 3').fill('high');
  await capture('editor-error');
  for (const name of ['Ionosphere', 'Filters', 'Sky']) {
    await page.getByRole('dialog').getByRole('button', { name, exact: true }).click();
    await capture(`editor-${name.toLowerCase()}`);
  }
}

async function tourScenarios(page, capture) {
  const click = (name) => page.getByRole('button', { name, exact: true }).click();
  const fly = async (name, title) => {
    await click('New run');
    await page.getByLabel('Flight', { exact: true }).selectOption(name);
    await click('Run');
    await page.locator('.run.selected', { hasText: title }).waitFor();
  };

  await fly('over-the-pole', 'Over the pole');
  await page.getByText('Polar stereographic').waitFor();
  await click('Whole flight');
  await capture('over-the-pole');

  await fly('faults', 'Faults');
  await page
    .getByRole('button', { name: /^imm excludes G01/ })
    .first()
    .click();
  await capture('faults');
  await click('Run again with changes');
  await page.getByRole('dialog').getByRole('button', { name: 'Faults', exact: true }).click();
  await capture('editor-faults');
}

async function tourExperiments(page, capture) {
  const click = (name) => page.getByRole('button', { name, exact: true }).click();
  const result = page.getByRole('region', { name: 'Result' });
  const start = async (kind) => {
    await click('New experiment');
    await page.getByRole('dialog').getByRole('button', { name: kind }).click();
  };
  const run = async (name, seeds) => {
    await page.getByLabel(/^Seeds?$/).fill(seeds);
    await page.getByLabel('Name', { exact: true }).fill(name);
    await capture(`new-${name.split(' ')[0].toLowerCase()}`);
    await click('Run');
    await result.getByRole('heading', { name }).waitFor({ timeout: 120_000 });
  };

  await click('Experiments');
  await page.getByText('No experiments yet.').waitFor();
  await capture('experiments-empty');

  await start('Monte Carlo');
  await run('Forty draws of the study’s flight', '1-40');
  await click('case-21');
  await page.getByRole('application', { name: /^Trials/ }).hover();
  await capture('monte-carlo');
  await result.getByRole('button', { name: /^Worst/ }).click();
  await page.getByText('a trial of experiment').waitFor();
  await capture('trial');
  await click('Back to the experiment');

  await start('Sweep');
  await run('Range noise', '1-5');
  await capture('sweep');

  await start('Allan deviation');
  await run('Clocks', '1');
  await capture('allan');

  await start('Sweep');
  await click('Fill in Table 5.4');
  await run('Table 5.4', '1-5');
  await capture('heat-map');
  await click('Curves');
  await capture('curves');

  await start('The 1977 study');
  await run('Study on five seeds', '1-5');
  for (const part of ['Cases', 'Sweeps', 'Notes']) {
    await click(part);
    await capture(`study-${part.toLowerCase()}`);
  }
}

async function tourTracks(page, capture) {
  const click = (name) => page.getByRole('button', { name, exact: true }).click();
  // This made-up log has a climb and a wide turn, with altitudes of 0 on the ground, a spike and a gap.
  const rows = Array.from({ length: 200 }, (_, i) => {
    const turnRad = Math.max(0, i - 60) / 70;
    const latDeg =
      47.45 - 0.004 * Math.min(i, 60) - 0.28 * Math.sin(turnRad) + (i === 90 ? 0.1 : 0);
    const altitudeFt = i < 8 ? 0 : Math.min(1400 + 125 * (i - 8), 14_000);
    const time = new Date(Date.UTC(2026, 5, 1, 9, 0, 6 * i)).toISOString().slice(0, 19);
    return [time, latDeg, 8.15 + 0.41 * Math.cos(turnRad), altitudeFt].join();
  }).toSpliced(130, 30);
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), click('Open files')]);
  const buffer = Buffer.from(['time,lat,lon,altitude', ...rows].join('\n'));
  await chooser.setFiles({ name: 'climb-out.csv', mimeType: 'text/csv', buffer });
  await page.getByLabel('Findings').waitFor();
  await page.waitForTimeout(1000);
  await capture('track');
  await click('Run');
  await page.getByRole('note', { name: 'What is simulated' }).waitFor();
  await capture('track-replay');
  await click('Plan the sky');
  await page.getByLabel('Place or route').selectOption('0');
  await page.getByText('Best time to leave').waitFor();
  await capture('planner');
}

/** A simulated receiver that stands still is exported as RINEX, and then solved as a station. */
async function tourReceiver(page, capture, pelorus) {
  const stem = join(folder, 'station');
  const fixes = ['09:00', '09:20'].map((time) => `2026-06-01T${time}Z,46.88,7.47,950`);
  writeFileSync(`${stem}.csv`, ['time,lat,lon,alt (m)', ...fixes].join('\n'));
  const { id } = JSON.parse(pelorus('run', `${stem}.csv`, '--filter', 'imm', '--json'));
  pelorus('export', String(id), '--format', 'rinex', '-o', stem);
  const [chooser] = await Promise.all([
    page.waitForEvent('filechooser'),
    page.getByRole('button', { name: 'Open files' }).click(),
  ]);
  await chooser.setFiles([`${stem}.obs`, `${stem}.nav`]);
  await page.getByText(/^Navigation/).waitFor();
  await capture('solve-dialog');
  await page.getByRole('button', { name: 'Solve', exact: true }).click();
  await page.getByRole('note', { name: 'What is real' }).waitFor();
  await page.locator('.globe[aria-busy=false]').waitFor();
  await capture('solve');
}

/** One flight is flown with two seeds, and a solution of the first is added to the second as a file. */
async function tourCompare(page, capture, pelorus) {
  const click = (name) => page.getByRole('button', { name, exact: true }).click();
  const stem = join(folder, 'flight');
  const rows = Array.from({ length: 120 }, (_, i) => {
    const time = new Date(Date.UTC(2026, 5, 1, 9, 0, 5 * i)).toISOString();
    return [time, 46.9 + 0.05 * Math.sin(i / 30), 7.5 + 0.07 * Math.cos(i / 30), 1500].join();
  });
  writeFileSync(`${stem}.csv`, ['time,lat,lon,alt (m)', ...rows].join('\n'));
  const fly = (...flags) =>
    String(JSON.parse(pelorus('run', `${stem}.csv`, ...flags, '--json')).id);
  const other = fly('--filter', 'least-squares', '--seed', '2');
  pelorus('export', other, '--format', 'pos', '-o', join(folder, 'other-receiver.pos'));
  const id = fly('--filter', 'imm', '--filter', 'smoother', '--name', 'Two receivers');

  await page.getByRole('button', { name: `Run ${id} ·` }).click();
  await page.locator('.run-bar', { hasText: 'Two receivers' }).waitFor();
  await click('Compare');
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), click('Add file')]);
  await chooser.setFiles(join(folder, 'other-receiver.pos'));
  await page.getByLabel('Altitude datum').waitFor();
  await capture('add-solution');
  await click('Add');
  await page.getByRole('checkbox', { name: 'other-receiver' }).waitFor();
  await capture('compare-measures');
  await click('Distribution');
  await page.locator('.globe[aria-busy=false]').waitFor();
  await capture('compare-import');
}

const TOURS = [
  { name: 'replay', take: tour },
  { name: 'experiments', take: tourExperiments },
  { name: 'scenarios', take: tourScenarios },
  { name: 'tracks', take: tourTracks },
  { name: 'receiver', take: tourReceiver },
  { name: 'compare', take: tourCompare },
];

function askedOf(choices) {
  const asked = choices.filter(({ name }) => process.argv.includes(name));
  return asked.length > 0 ? asked : choices;
}

const folder = mkdtempSync(join(tmpdir(), 'pelorus-'));
const browser = await launchChromium();
try {
  for (const { name, ...screen } of askedOf(SCREENS)) {
    const archive = join(folder, `${name}.sqlite`);
    const pelorus = (...args) =>
      execFileSync(process.execPath, [PELORUS, ...args, '--archive', archive]);
    for (const args of COMMANDS) pelorus(...args);
    const server = await serve(archive);
    try {
      for (const { take } of askedOf(TOURS)) {
        // Each tour has a page of its own, as a page keeps its views through a reload.
        const page = await browser.newPage(screen);
        // A frame of the globe can take many seconds without a graphics card.
        page.setDefaultTimeout(120_000);
        page.on('console', (message) => console.error(message.text()));
        page.on('pageerror', (error) => console.error(error));
        const capture = (picture) =>
          page.screenshot({ path: join('test-results', name, `${picture}.png`) });
        await page.goto(server.url);
        await take(page, capture, pelorus);
        await page.close();
      }
    } finally {
      await server.stop();
    }
  }
} finally {
  await browser.close();
  rmSync(folder, { recursive: true });
}
