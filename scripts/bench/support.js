import { execFileSync } from 'node:child_process';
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
  });
}

/** The study's route flown there and back, cut off at ten times its length. */
export function tenfoldAssignments({ path: { waypoints } }) {
  const returnLeg = { ...waypoints[4], lonDeg: waypoints[0].lonDeg };
  const roundTrip = [...waypoints.slice(1), returnLeg];
  const route = [waypoints[0], ...Array(6).fill(roundTrip).flat()];
  return [`path.waypoints=${JSON.stringify(route)}`, 'untilS=66850'];
}
