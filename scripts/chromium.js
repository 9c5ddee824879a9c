import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

const COMMANDS = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];
const USUAL_PLACES = [
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
  'C:\\Program Files (x86)\\Microsoft\\Edge\\Application\\msedge.exe',
];

export const HOW_TO_GET_CHROMIUM = `The window's tests need Chromium. Do one of these, then run "npm test" again:
  sudo apt-get install chromium            (Debian)
  npx playwright-core install chromium     (any system)
  set PELORUS_CHROMIUM to the path of Chromium, Chrome or Edge`;

export function findChromium() {
  const { PELORUS_CHROMIUM: chosen, PATH: path = '' } = process.env;
  const onPath = path
    .split(delimiter)
    .flatMap((folder) => COMMANDS.map((name) => join(folder, name)));
  const candidates = chosen ? [chosen] : [...onPath, ...USUAL_PLACES, chromium.executablePath()];
  return candidates.find((candidate) => existsSync(candidate));
}

/** With software WebGL, so that the globe draws without a graphics card. */
export function launchChromium() {
  const executablePath = findChromium();
  if (!executablePath) throw new Error(HOW_TO_GET_CHROMIUM);
  return chromium.launch({
    executablePath,
    args: [
      '--use-angle=swiftshader',
      '--enable-unsafe-swiftshader',
      '--disable-background-networking',
    ],
  });
}
