// Installs Chromium if there is none. If that fails, the window's tests fail and the rest still run.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { findChromium, HOW_TO_GET_CHROMIUM } from './chromium.js';

// Not Ubuntu, whose package is only a pointer to a snap.
const isDebian =
  existsSync('/etc/os-release') && /^ID=debian$/m.test(readFileSync('/etc/os-release', 'utf8'));
const canUseApt = isDebian && process.getuid?.() === 0;
const installers = [
  ...(canUseApt ? ['apt-get update -qq && apt-get install -y -qq chromium-headless-shell'] : []),
  'playwright-core install chromium',
];

for (const command of process.env.PELORUS_CHROMIUM ? [] : installers) {
  if (findChromium()) break;
  console.error(`Installing Chromium: ${command}`);
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  spawnSync(command, { stdio: 'inherit', shell: true, env });
}
if (!findChromium()) console.error(HOW_TO_GET_CHROMIUM);
