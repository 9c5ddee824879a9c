// Whole processes, from start to exit.
import { measure, pelorus, REPEATS, report, timeMs } from './support.js';

function reportOnce(archive, ...args) {
  const { timeMs, peakMb } = measure(archive, ...args);
  const timeS = timeMs / 1000;
  console.log(`pelorus ${args.join(' ')}: ${timeS.toFixed(1)} s, peak ${peakMb.toFixed(0)} MB`);
  return timeS;
}

export function benchCommands(archive) {
  const timesMs = Array.from({ length: REPEATS }, () => timeMs(() => pelorus(archive, 'run')));
  report('pelorus run', timesMs);

  const trials = (seeds, workers) =>
    reportOnce(
      archive,
      'montecarlo',
      '--filter',
      'case-21',
      '--seeds',
      seeds,
      '--workers',
      workers,
    );
  trials('1-100', '2');
  const twoWorkersS = trials('1-1000', '2');
  const oneWorkerS = trials('1-1000', '1');
  console.log(`  two workers are ${(oneWorkerS / twoWorkersS).toFixed(2)} times as fast as one`);
  reportOnce(archive, 'study', '--seeds', '1');
  reportOnce(archive, 'study');
}
