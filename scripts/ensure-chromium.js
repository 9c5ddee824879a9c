// Installs Chromium if there is none. If that fails, the window's tests fail and the rest still run.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { findChromium, HOW_TO_GET_CHROMIUM } from './chromium.js';

const canUseApt = process.getuid?.() === 0 && existsSync('/etc/debian_version');
const installers = [
  ...(canUseApt ? ['apt-get update -qq && apt-get install -y -qq chromium'] : []),
  'playwright-core install chromium',
];

for (const command of process.env.PELORUS_CHROMIUM ? [] : installers) {
  if (findChromium()) break;
  console.error(`Installing Chromium: ${command}`);
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  spawnSync(command, { stdio: 'inherit', shell: true, env });
}
if (!findChromium()) console.error(HOW_TO_GET_CHROMIUM);
