// Real receivers, from the optional test data: accuracy and speed beside RTKLIB.
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { besideRtklib, GNSS_FOLDER, RECEIVER_CASES } from '../besideRtklib.js';
import { expandCompact } from './expandCompact.js';
import { measure, percentile, REPEATS, report, timeMs } from './support.js';

const FILTERS = ['least-squares', 'imm', 'smoother'];
const DAY = 'static-rinex3-esbc';

export function benchReceivers(archive) {
  if (!existsSync(GNSS_FOLDER)) {
    console.log('receivers: skipped, for want of the optional test data');
    return;
  }
  timeTheDay(archive);
  console.log('epochs solved; 3-D and horizontal RMS error, m; in brackets, on RTKLIB’s epochs');
  for (const name of Object.keys(RECEIVER_CASES)) {
    const scores = besideRtklib(archive, name, FILTERS);
    console.log(`${name}, ${scores.epochs} epochs`);
    const errors = ({ rmsM, horizontalM }) => `${rmsM.toFixed(2)}, ${horizontalM.toFixed(2)}`;
    for (const solver of ['rtklib', ...FILTERS]) {
      const { solved, onRtklibs } = scores[solver];
      const shared = onRtklibs ? ` (${errors(onRtklibs)})` : '';
      console.log(`  ${solver}: ${solved}; ${errors(scores[solver])}${shared}`);
    }
  }
}

/** The two take turns, so that both meet the same machine. */
function timeTheDay(archive) {
  const [observations, navigation] = RECEIVER_CASES[DAY].slice(0, 2).map((name) =>
    gunzipSync(readFileSync(join(GNSS_FOLDER, DAY, name))).toString('latin1'),
  );
  const [output, ...files] = ['day.pos', 'day.obs', 'day.nav'].map((name) =>
    join(dirname(archive), name),
  );
  writeFileSync(files[0], expandCompact(observations), 'latin1');
  writeFileSync(files[1], navigation, 'latin1');

  const hasRtklib = !spawnSync('rnx2rtkp').error;
  const options = ['-k', join(GNSS_FOLDER, DAY, 'rtklib-spp.conf'), '-o', output];
  const rtklib = () => execFileSync('rnx2rtkp', [...options, ...files], { stdio: 'ignore' });
  const turns = Array.from({ length: REPEATS }, () => ({
    ...measure(archive, 'solve', '--filter', 'least-squares', ...files),
    rtklibMs: hasRtklib ? timeMs(rtklib) : NaN,
  }));
  const [oursMs, theirsMs] = ['timeMs', 'rtklibMs'].map((key) => turns.map((turn) => turn[key]));
  report('pelorus solve --filter least-squares, 24 hours of ESBC', oursMs);
  console.log(`  peak ${Math.max(...turns.map(({ peakMb }) => peakMb)).toFixed(0)} MB`);
  if (!hasRtklib) {
    console.log('rnx2rtkp: skipped, as it is not installed');
    return;
  }
  report('rnx2rtkp', theirsMs);
  const ratio = percentile(oursMs, 0.5) / percentile(theirsMs, 0.5);
  console.log(`  pelorus takes ${ratio.toFixed(2)} times as long`);
}
