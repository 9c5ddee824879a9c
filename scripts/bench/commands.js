// Whole processes, from start to exit.
import { spawnSync } from 'node:child_process';
import { PELORUS } from '../serve.js';
import { pelorus, REPEATS, report, timeMs } from './support.js';

const REPORT_PEAK =
  'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))';

function measure(archive, ...args) {
  const startMs = performance.now();
  const { status, stderr } = spawnSync(
    process.execPath,
    ['--import', REPORT_PEAK, PELORUS, ...args, '--archive', archive],
    { encoding: 'utf8' },
  );
  if (status !== 0) throw new Error(stderr);
  const timeS = (performance.now() - startMs) / 1000;
  const peakMb = Number(stderr.trim().split('\n').at(-1)) / 1024;
  console.log(`pelorus ${args.join(' ')}: ${timeS.toFixed(1)} s, peak ${peakMb.toFixed(0)} MB`);
  return timeS;
}

export function benchCommands(archive) {
  const timesMs = Array.from({ length: REPEATS }, () => timeMs(() => pelorus(archive, 'run')));
  report('pelorus run', timesMs);

  const trials = (seeds, workers) =>
    measure(archive, 'montecarlo', '--filter', 'case-21', '--seeds', seeds, '--workers', workers);
  trials('1-100', '2');
  const twoWorkersS = trials('1-1000', '2');
  const oneWorkerS = trials('1-1000', '1');
  console.log(`  two workers are ${(oneWorkerS / twoWorkersS).toFixed(2)} times as fast as one`);
  measure(archive, 'study', '--seeds', '1');
  measure(archive, 'study');
}
