// Fuzzes every parser for longer than `npm test` does: npm run fuzz -- [RUNS] [SEED]
import { spawnSync } from 'node:child_process';
import { randomInt } from 'node:crypto';

const [runs = '5000', seed = String(randomInt(2 ** 31))] = process.argv.slice(2);
console.log(`To repeat this: npm run fuzz -- ${runs} ${seed}`);
const { status } = spawnSync('vitest run --project node fuzz damage', {
  shell: true,
  stdio: 'inherit',
  env: { ...process.env, PELORUS_FUZZ_RUNS: runs, PELORUS_FUZZ_SEED: seed },
});
process.exit(status ?? 1);
