// Real tracks, from the optional test data: the time of the longest, and imm along every one.
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { pelorus, report, timeMs } from './support.js';

const FOLDER = join(import.meta.dirname, '../../../shared/data/tracks');
const ELEVEN_HOURS = join(FOLDER, 'fr24_edw24_longhaul.csv');

export function benchTracks(archive) {
  if (!existsSync(FOLDER)) {
    console.log('tracks: skipped, for want of the optional test data');
    return;
  }
  const timeRun = (...args) => timeMs(() => pelorus(archive, 'run', ELEVEN_HOURS, ...args));
  report(
    'an 11-hour track, read and run with case-21',
    Array.from({ length: 5 }, () => timeRun('--filter', 'case-21')),
  );
  report('  with the default filters', [timeRun()]);

  const solutions = [];
  for (const name of readdirSync(FOLDER).filter((each) => !/\.(md|json)$/.test(each))) {
    const file = join(FOLDER, name);
    const { tracks } = JSON.parse(pelorus(archive, 'inspect', file, '--json'));
    for (let track = 1; track <= tracks.length; track++) {
      const args = ['--track', String(track), '--filter', 'imm', '--json'];
      const [solution] = JSON.parse(pelorus(archive, 'run', file, ...args)).solutions;
      if (solution.divergedAtS !== null) console.log(`  imm diverged on ${name}, track ${track}`);
      solutions.push(solution);
    }
  }
  const errorsM = solutions.map(({ measures }) => measures.rssPositionErrorM);
  const diverged = solutions.filter(({ divergedAtS }) => divergedAtS !== null).length;
  if (diverged > 0) process.exitCode = 1;
  console.log(
    `imm on ${solutions.length} tracks: ${diverged} diverged, 3-D RMS error ` +
      `${Math.min(...errorsM).toFixed(1)} to ${Math.max(...errorsM).toFixed(1)} m`,
  );
}
