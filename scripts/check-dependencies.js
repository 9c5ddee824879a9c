// Fails if the packages are missing, or older than the lock file. npm's `prebuild` then runs `npm ci`.
// This script cannot do so itself: it runs under the Node in node_modules, which `npm ci` deletes,
// and Windows refuses to delete a program that is running.
import { statSync } from 'node:fs';

const lock = statSync('package-lock.json');
const installed = statSync('node_modules/.package-lock.json', { throwIfNoEntry: false });

if (!installed || installed.mtimeMs < lock.mtimeMs) {
  console.error('Installing packages…');
  process.exitCode = 1;
}
