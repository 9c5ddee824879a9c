import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

// The headless shell has no browser window to build, which halves the cost of each test's page.
const COMMANDS = [
  'chromium-headless-shell',
  'chromium',
  'chromium-browser',
  'google-chrome',
  'google-chrome-stable',
];
const USUAL_PLACES = [
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
  'C:\\Program Files (x86)\\Microsoft\\Edge\\Application\\msedge.exe',
];

export const HOW_TO_GET_CHROMIUM = `The window's tests need Chromium. Do one of these, then run "npm test" again:
  sudo apt-get install chromium-headless-shell   (Debian)
  npx playwright-core install chromium           (any system)
  set PELORUS_CHROMIUM to the path of Chromium, Chrome or Edge`;

export function findChromium() {
  const { PELORUS_CHROMIUM: chosen, PATH: path = '' } = process.env;
  const onPath = COMMANDS.flatMap((name) =>
    path.split(delimiter).map((folder) => join(folder, name)),
  );
  const candidates = chosen ? [chosen] : [...onPath, ...USUAL_PLACES, chromium.executablePath()];
  return candidates.find((candidate) => existsSync(candidate));
}

/** These draw the globe without a graphics card. They slow every other canvas, which then uses them too. */
const SOFTWARE_WEBGL = ['--use-angle=swiftshader', '--enable-unsafe-swiftshader'];

export function launchChromium({ needsWebgl = true } = {}) {
  const executablePath = findChromium();
  if (!executablePath) throw new Error(HOW_TO_GET_CHROMIUM);
  const args = [
    '--disable-background-networking',
    ...(needsWebgl ? SOFTWARE_WEBGL : ['--disable-gpu']),
  ];
  return chromium.launch({ executablePath, args });
}
