// A large archive, a long run, and a long time at the window.
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { serve } from '../serve.js';
import { timeOpening, timeSearch } from './inPage.js';
import { createRun, measure, pelorus, REPEATS, report } from './support.js';
import { timeReplay, withWindow } from './window.js';

const RUNS = 1000;
const OPENINGS = 50;
const DAY_S = 86_400;

/** Of the archive's first run, through the server, which spares a process for each. */
async function addCopies(archive, count) {
  const file = `${archive}.pelorus`;
  pelorus(archive, 'export', '1', '--format', 'run', '-o', file);
  const server = await serve(archive);
  const headers = { authorization: `Bearer ${new URL(server.url).searchParams.get('token')}` };
  const request = { method: 'POST', headers, body: readFileSync(file) };
  try {
    for (let i = 0; i < count; i++) {
      const response = await fetch(new URL('/api/v1/runs', server.url), request);
      if (!response.ok) throw new Error(await response.text());
      await response.arrayBuffer();
    }
  } finally {
    await server.stop();
  }
}

export async function benchArchive(archive) {
  // Short flights, with as many phases and filters as the study's: a list reads only their summaries.
  createRun(archive, '--until', '60', '--set', 'phaseEndsS=[10,20,30,40,50]');
  await addCopies(archive, RUNS - 1);
  pelorus(archive, 'edit', '500', '--name', 'Needle');
  for (const args of [['list'], ['list', '--search', 'needle']]) {
    const timesMs = Array.from({ length: REPEATS }, () => measure(archive, ...args).timeMs);
    report(`pelorus ${args.join(' ')}, ${RUNS} runs`, timesMs);
  }
  await withWindow(archive, async (page) => {
    const fetchList = async () => {
      // After a change, so that the archive is read again.
      await fetch('/api/v1/runs/1', { method: 'PATCH', body: '{"notes":"Changed"}' });
      const startMs = performance.now();
      await (await fetch('/api/v1/runs?phases=none')).json();
      return performance.now() - startMs;
    };
    const [listsMs, searchesMs] = [[], []];
    for (let i = 0; i < REPEATS; i++) {
      listsMs.push(await page.evaluate(fetchList));
      for (const query of ['needle', 'chicago imm']) {
        searchesMs.push(await page.evaluate(timeSearch, query));
      }
    }
    report('  the page fetches the list', listsMs);
    report('  a search in the page, for one run and for all by turns', searchesMs);
  });
}

/** Six planes of six, of which about twelve are in view. */
function crowdedSky() {
  const periodS = 43_082;
  const satellites = Array.from({ length: 36 }, (_, i) => ({
    id: `G${String(i + 1).padStart(2, '0')}`,
    radiusM: 26_561_750,
    periodS,
    inclinationDeg: 55,
    nodeDeg: 60 * (i % 6) - 180,
    timeOfNodeS: (-periodS * i) / 36,
  }));
  return { kind: 'circular', satellites };
}

export async function benchDay(archive) {
  const rows = Array.from({ length: 25 }, (_, hour) =>
    [new Date(Date.UTC(2026, 0, 1, hour)).toISOString(), 10 + hour, 7 * hour - 80, 10_000].join(),
  );
  const track = `${archive}.csv`;
  writeFileSync(track, ['time,lat,lon,altitude (m)', ...rows].join('\n'));
  const settings = [`sky=${JSON.stringify(crowdedSky())}`, 'receiver.maskDeg=5'];
  const { timeMs, peakMb } = measure(
    archive,
    'run',
    track,
    ...settings.flatMap((each) => ['--set', each]),
  );
  const day = JSON.parse(pelorus(archive, 'show', '1', '--json'));
  if (day.durationS !== DAY_S) throw new Error(`The day lasted ${day.durationS} s`);
  const [headings, ...table] = pelorus(archive, 'export', '1', '--format', 'csv')
    .trim()
    .split('\n');
  const column = headings.split(',').indexOf('satellites');
  const inView = table.reduce((sum, row) => sum + Number(row.split(',')[column]), 0) / table.length;
  console.log(
    `24 hours at 1 Hz, ${inView.toFixed(1)} in view, three filters: run and saved in ${(timeMs / 1000).toFixed(1)} s, ` +
      `peak ${peakMb.toFixed(0)} MB, ${(statSync(archive).size / 1e6).toFixed(0)} MB in the archive`,
  );
  const shortRun = createRun(archive, '--until', '10');
  await withWindow(archive, (page) => timeReplay(page, 'that day', day, shortRun, 5));
}

async function memoryOf(page) {
  const session = await page.context().newCDPSession(page);
  // Buffers are freed some time after what held them.
  for (let i = 0; i < 3; i++) {
    await page.waitForTimeout(500);
    await session.send('HeapProfiler.collectGarbage');
  }
  const { usedSize, backingStorageSize } = await session.send('Runtime.getHeapUsage');
  const { nodes, jsEventListeners } = await session.send('Memory.getDOMCounters');
  await session.detach();
  const megabytes = (bytes) => (bytes / 1e6).toFixed(1);
  return `heap ${megabytes(usedSize)} MB, buffers ${megabytes(backingStorageSize)} MB, ${nodes} nodes, ${jsEventListeners} listeners`;
}

export async function benchLeaks(archive) {
  // Two lengths by turns, as that is how an opening is seen to end.
  const runs = Array.from({ length: OPENINGS }, (_, i) =>
    createRun(archive, '--seed', String(i), '--until', String(3000 + 5 * (i % 2))),
  );
  const runMb = statSync(archive).size / OPENINGS / 1e6;
  for (const hasGlobe of [false, true]) {
    console.log(
      `${OPENINGS} runs of ${runMb.toFixed(1)} MB in turn, ${hasGlobe ? 'with' : 'without'} the globe`,
    );
    const openEach = async (page) => {
      await page.getByRole('button', { name: /more…$/ }).click();
      for (const [i, run] of runs.entries()) {
        await page.evaluate(timeOpening, run);
        if (hasGlobe) await page.locator('.globe[aria-busy=false]').waitFor({ timeout: 120_000 });
        if ([10, 30, OPENINGS].includes(i + 1)) {
          console.log(`  after ${i + 1}: ${await memoryOf(page)}`);
        }
      }
    };
    await withWindow(archive, openEach, { hasGlobe });
  }
}
