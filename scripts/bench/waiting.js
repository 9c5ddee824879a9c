// How long other requests take while one request waits for a lock, or has much to do.
import { once } from 'node:events';
import { createReadStream, statSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { finished, pipeline } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import Database from 'better-sqlite3';
import { serve } from '../serve.js';
import { createRun, pelorus, percentile } from './support.js';

const HOURS = 10;
const LOCK_MS = 5000;
const PAUSE_MS = 5;
/** Run 1 is the long one, and run 2 a short one. */
const OPEN_SHORT_RUN = '/api/v1/runs/2/data';
const WITHOUT_LOCK = ['/', '/api/v1/runs', '/api/v1/runs/2', '/api/v1/preferences', '/api/v1/jobs'];

/** A flight at 1 Hz with all in view. The filters are quick ones, as only the run's size counts here. */
function createLongRun(archive) {
  const rows = Array.from({ length: HOURS + 1 }, (_, hour) =>
    [new Date(Date.UTC(2026, 0, 1, hour)).toISOString(), 10 + hour, 7 * hour - 80, 10_000].join(),
  );
  const track = `${archive}.csv`;
  writeFileSync(track, ['time,lat,lon,altitude (m)', ...rows].join('\n'));
  return createRun(
    archive,
    track,
    ...['case-1', 'case-5', 'case-21'].flatMap((each) => ['--filter', each]),
  );
}

/** Files that are slow to read: a long track, and a large form of files to solve. */
function writeLargeFiles(archive) {
  const rows = Array.from({ length: 150_000 }, (_, i) => {
    const time = new Date(Date.UTC(2026, 0, 1) + 1000 * i).toISOString();
    return [time, 10 + 0.01 * Math.sin(i / 50), i / 2000 - 80, 3000].join();
  });
  const track = `${archive}.track.csv`;
  writeFileSync(track, ['time,lat,lon,altitude (m)', ...rows].join('\n'));

  const form = `${archive}.form`;
  const part = '--part\r\nContent-Disposition: form-data; name="file"; filename="a.obs"\r\n\r\n';
  writeFileSync(form, `${part}${'not RINEX\n'.repeat(10_000_000)}\r\n--part--\r\n`);
  return { track, form };
}

/** Bodies are streamed and dropped, so that this process is never what holds up a request. */
function senderTo(url) {
  const authorization = `Bearer ${new URL(url).searchParams.get('token')}`;
  return async (method, path, file, headers = {}) => {
    const length = file && { 'content-length': statSync(file).size };
    const outgoing = request(new URL(path, url), {
      method,
      headers: { authorization, ...length, ...headers },
    });
    const answer = once(outgoing, 'response');
    if (file) await pipeline(createReadStream(file), outgoing);
    else outgoing.end();
    const [response] = await answer;
    await finished(response.resume());
    if (response.statusCode >= 400) throw new Error(`${method} ${path}: ${response.statusCode}`);
  };
}

async function measureDuring(what, send, paths, work) {
  const startMs = performance.now();
  let isDone = false;
  const working = work().finally(() => (isDone = true));
  const timesMs = [];
  while (!isDone) {
    for (const path of paths) {
      const sentMs = performance.now();
      await send('GET', path);
      timesMs.push(performance.now() - sentMs);
    }
    await sleep(PAUSE_MS);
  }
  await working;
  const seconds = ((performance.now() - startMs) / 1000).toFixed(1);
  const at = (share) => percentile(timesMs, share).toFixed(0);
  console.log(
    `  ${what} (${seconds} s): median ${at(0.5)} ms, slowest ${at(1)} ms (${timesMs.length} requests)`,
  );
}

export async function benchWaiting(archive) {
  const { epochs } = createLongRun(archive);
  createRun(archive, '--until', '60');
  const [runFile, change] = [`${archive}.pelorus`, `${archive}.json`];
  pelorus(archive, 'export', '1', '--format', 'run', '-o', runFile);
  writeFileSync(change, JSON.stringify({ notes: 'Changed' }));
  const { track, form } = writeLargeFiles(archive);
  console.log(
    `Other requests, with a run of ${epochs} epochs and ${(statSync(archive).size / 1e6).toFixed(0)} MB:`,
  );

  const server = await serve(archive);
  const send = senderTo(server.url);
  const changeBehind = (sql) => async () => {
    const database = new Database(archive).exec(sql);
    const changing = send('PATCH', '/api/v1/runs/2', change);
    await sleep(LOCK_MS);
    database.close();
    await changing;
  };
  const multipart = { 'content-type': 'multipart/form-data; boundary=part' };
  const all = [...WITHOUT_LOCK, OPEN_SHORT_RUN];
  // SQLite lets nobody read during an exclusive lock, which a save takes too.
  const cases = [
    ['nothing else happens', all, () => sleep(1000)],
    ['a change waits for a write lock', all, changeBehind('BEGIN IMMEDIATE')],
    ['a change waits for a reader', all, changeBehind('BEGIN; SELECT count(*) FROM runs')],
    ['a change waits for an exclusive lock', WITHOUT_LOCK, changeBehind('BEGIN EXCLUSIVE')],
    ['the long run is opened', all, () => send('GET', '/api/v1/runs/1/data')],
    ['it is exported as CSV', all, () => send('GET', '/api/v1/runs/1/export?format=csv')],
    ['it is exported as a run file', all, () => send('GET', '/api/v1/runs/1/export?format=run')],
    ['it is imported', WITHOUT_LOCK, () => send('POST', '/api/v1/runs', runFile)],
    [
      'a track of 150,000 fixes is read',
      all,
      () => send('POST', '/api/v1/files?name=a.csv', track),
    ],
    ['a form of 100 MB is sent', all, () => send('POST', '/api/v1/solve', form, multipart)],
  ];
  try {
    // The threads that are kept ready start after the server does.
    for (const path of all) await send('GET', path);
    for (const [what, paths, work] of cases) {
      await measureDuring(`while ${what}`, send, paths, work);
    }
  } finally {
    await server.stop();
  }
}
