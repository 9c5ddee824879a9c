// Runs `npm ci` if the packages are missing, or older than the lock file.
import { spawnSync } from 'node:child_process';
import { statSync } from 'node:fs';

const lock = statSync('package-lock.json');
const installed = statSync('node_modules/.package-lock.json', { throwIfNoEntry: false });

if (!installed || installed.mtimeMs < lock.mtimeMs) {
  console.error('Installing packages…');
  // Warnings about the engine are noise: the scripts run under the Node 24 that this installs.
  const { status } = spawnSync('npm ci --include=dev --no-audit --no-fund --loglevel=error', {
    stdio: 'inherit',
    shell: true,
  });
  process.exit(status ?? 1);
}
