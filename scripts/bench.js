// Measures speed. No test asserts a time.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { PELORUS } from './serve.js';

const REPEATS = 11;

function timeCommandMs(args) {
  const startMs = performance.now();
  const { status, stderr } = spawnSync(process.execPath, [PELORUS, ...args], { encoding: 'utf8' });
  if (status !== 0) throw new Error(stderr);
  return performance.now() - startMs;
}

const folder = mkdtempSync(join(tmpdir(), 'pelorus-'));
try {
  const args = ['run', '--archive', join(folder, 'archive.sqlite')];
  const timesMs = Array.from({ length: REPEATS }, () => timeCommandMs(args)).sort((a, b) => a - b);
  const [fastest, median, slowest] = [0, REPEATS >> 1, REPEATS - 1].map((i) =>
    timesMs[i].toFixed(0),
  );
  console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.versions.node}`);
  console.log(
    `pelorus run, start to exit: median ${median} ms (${fastest} to ${slowest}, ${REPEATS} runs)`,
  );
} finally {
  rmSync(folder, { recursive: true });
}
