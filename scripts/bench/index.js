// Measures speed; no test asserts a time. Name parts to run only those: npm run bench -- filters
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { bundle } from '../bundle.js';
import { benchCommands } from './commands.js';
import { benchReceivers } from './receivers.js';
import { benchArchive, benchDay, benchLeaks } from './scale.js';
import { benchTracks } from './tracks.js';
import { benchWaiting } from './waiting.js';
import { benchWindow } from './window.js';

const folder = mkdtempSync(join(tmpdir(), 'pelorus-'));

/** For a script that imports the source. */
async function runBundled(script) {
  const args = ['--expose-gc', await bundle(join(import.meta.dirname, script))];
  execFileSync(process.execPath, args, { stdio: 'inherit' });
}

const PARTS = {
  filters: () => runBundled('filters.js'),
  flights: () => runBundled('flights.js'),
  commands: benchCommands,
  window: benchWindow,
  tracks: benchTracks,
  receivers: benchReceivers,
  archive: benchArchive,
  waiting: benchWaiting,
  day: benchDay,
  leaks: benchLeaks,
};

try {
  console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.versions.node}`);
  const asked = process.argv.slice(2);
  for (const name of asked.length > 0 ? asked : Object.keys(PARTS)) {
    await PARTS[name](join(folder, `${name}.sqlite`));
  }
} finally {
  rmSync(folder, { recursive: true });
}
