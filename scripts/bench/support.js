import { execFileSync, spawnSync } from 'node:child_process';
import { PELORUS } from '../serve.js';

export const REPEATS = 11;

export function percentile(values, share) {
  return values.toSorted((a, b) => a - b)[Math.round(share * (values.length - 1))];
}

export function report(what, timesMs) {
  const at = (share) => percentile(timesMs, share).toFixed(1);
  console.log(
    `${what}: median ${at(0.5)} ms, 95th percentile ${at(0.95)} ms (${timesMs.length} times)`,
  );
}

export function timeMs(work) {
  const startMs = performance.now();
  work();
  return performance.now() - startMs;
}

export function pelorus(archive, ...args) {
  return execFileSync(process.execPath, [PELORUS, ...args, '--archive', archive], {
    encoding: 'utf8',
    stdio: 'pipe',
    maxBuffer: Infinity,
  });
}

export function createRun(archive, ...flags) {
  return JSON.parse(pelorus(archive, 'run', '--json', ...flags));
}

const REPORT_PEAK =
  'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))';

/** A whole process, from start to exit. */
export function measure(archive, ...args) {
  const startMs = performance.now();
  const { status, stderr } = spawnSync(
    process.execPath,
    ['--import', REPORT_PEAK, PELORUS, ...args, '--archive', archive],
    { encoding: 'utf8', maxBuffer: Infinity },
  );
  if (status !== 0) throw new Error(stderr);
  const peakMb = Number(stderr.trim().split('\n').at(-1)) / 1024;
  return { timeMs: performance.now() - startMs, peakMb };
}

/** The study's route flown there and back, cut off at ten times its length. */
export function tenfoldAssignments({ path: { waypoints } }) {
  const returnLeg = { ...waypoints[4], lonDeg: waypoints[0].lonDeg };
  const roundTrip = [...waypoints.slice(1), returnLeg];
  const route = [waypoints[0], ...Array(6).fill(roundTrip).flat()];
  return [`path.waypoints=${JSON.stringify(route)}`, 'untilS=66850'];
}
