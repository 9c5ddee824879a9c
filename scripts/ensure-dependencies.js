// Runs `npm ci` if the packages are missing, or older than the lock file.
import { statSync } from 'node:fs';
import { npm, QUIETLY } from './npm.js';

const lock = statSync('package-lock.json');
const installed = statSync('node_modules/.package-lock.json', { throwIfNoEntry: false });

if (!installed || installed.mtimeMs < lock.mtimeMs) {
  console.error('Installing packages…');
  npm(`ci --include=dev ${QUIETLY}`);
}
