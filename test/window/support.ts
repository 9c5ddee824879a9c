import { copyFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { AxeBuilder } from '@axe-core/playwright';
import type { Browser, Locator, Page } from 'playwright-core';
import { PNG } from 'pngjs';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { launchChromium } from '../../scripts/chromium.js';
import { serve } from '../../scripts/serve.js';
import { pelorusJson, scratchPaths } from '../support/app';

/** Call this at the top of a file. It gives a function that serves an archive and opens a page on it. */
export function browserSessions({ needsWebgl = false } = {}) {
  let browser: Browser;
  beforeAll(async () => void (browser = await launchChromium({ needsWebgl })));
  afterAll(() => browser?.close());

  const studyArchive = scratchPaths()();

  const blankPage = async () => {
    const page = await browser.newPage();
    onTestFinished(() => page.close());
    return page;
  };

  const open = async (
    archive: string,
    { globe = 'hidden', preferences = {}, isFirstLaunch = false, hasRun = true } = {},
  ) => {
    // A first launch flies the study's flight, which is quicker to copy.
    if (!isFirstLaunch && !existsSync(archive)) {
      if (!existsSync(studyArchive)) pelorusJson(studyArchive, 'run');
      copyFileSync(studyArchive, archive);
    }
    // Software WebGL is slow, so only the tests that look at the globe show it.
    const preferencesFile = `${archive}.preferences.json`;
    if (!existsSync(preferencesFile)) {
      writeFileSync(
        preferencesFile,
        JSON.stringify({ isGlobeHidden: globe === 'hidden', ...preferences }),
      );
    }
    const server = await serve(archive);
    const context = await browser.newContext({
      viewport: { width: 1440, height: 900 },
      colorScheme: 'dark',
    });
    const page = await context.newPage();
    page.setDefaultTimeout(30_000);
    const close = async () => {
      await context.close();
      await server.stop();
    };
    onTestFinished(close);

    /** These are the errors that the page logged, and the requests that it made to other hosts. */
    const complaints: string[] = [];
    const { origin } = new URL(server.url);
    page.on('pageerror', (error) => complaints.push(error.message));
    page.on('console', (message) => message.type() === 'error' && complaints.push(message.text()));
    page.context().on('request', (request) => {
      const url = new URL(request.url());
      if (url.protocol !== 'data:' && url.origin !== origin) complaints.push(`asked for ${url}`);
    });
    if (globe === 'without WebGL') await page.addInitScript(withoutWebgl);
    await page.goto(server.url);
    if (hasRun) await page.getByLabel('Time in seconds').waitFor();
    return { page, complaints, close, server };
  };
  return Object.assign(open, { blankPage });
}

function withoutWebgl() {
  const { getContext } = HTMLCanvasElement.prototype;
  HTMLCanvasElement.prototype.getContext = function (kind, ...rest) {
    return kind.includes('webgl') ? null : getContext.call(this, kind, ...rest);
  };
}

export async function expectAccessible(
  page: Page,
  state: string,
  within = 'body',
  onlyRule?: string,
) {
  // Loading axe into a page again takes longer than most checks.
  const axeSource = (await page.evaluate(() => 'axe' in window)) ? '// Loaded.' : undefined;
  const { violations } = await new AxeBuilder({ page, axeSource })
    .options({ resultTypes: ['violations'], runOnly: onlyRule && [onlyRule] })
    .include(within)
    .setLegacyMode()
    .analyze();
  const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
  expect(
    serious.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${state}: ${id}: ${html}`)),
  ).toEqual([]);
}

export async function textOf(locator: Locator): Promise<string> {
  return (await locator.innerText()).replace(/\s+/g, ' ').trim();
}

export function button(page: Page | Locator, name: string): Locator {
  return page.getByRole('button', { name, exact: true });
}

export function panel(page: Page, name: string): Locator {
  return page.getByRole('region', { name, exact: true });
}

export async function timeOf(page: Page): Promise<number> {
  return Number(await page.getByLabel('Time in seconds').inputValue());
}

export async function download(control: Locator): Promise<Buffer> {
  const [started] = await Promise.all([control.page().waitForEvent('download'), control.click()]);
  return readFileSync(await started.path());
}

export async function upload(control: Locator, name: string, buffer: Buffer): Promise<void> {
  const [chooser] = await Promise.all([
    control.page().waitForEvent('filechooser'),
    control.click(),
  ]);
  await chooser.setFiles({ name, buffer, mimeType: 'application/octet-stream' });
}

/** Drops files on the window. Each is given as its text, under its name. */
export async function drop(page: Page, files: Record<string, string>): Promise<void> {
  const dataTransfer = await page.evaluateHandle((entries) => {
    const transfer = new DataTransfer();
    for (const [name, text] of entries) transfer.items.add(new File([text], name));
    return transfer;
  }, Object.entries(files));
  await page.dispatchEvent('main', 'drop', { dataTransfer });
}

export async function goTo(page: Page, timeS: number): Promise<void> {
  await page.getByLabel('Time in seconds').fill(String(timeS));
  await page.keyboard.press('Enter');
}

/** Finds the pixels of a screenshot that have a colour, leaving out the elements that `covered` selects. */
export async function pixelsOf(locator: Locator, hex: string, covered = '.map-legend') {
  return pixelsIn(await locator.screenshot({ mask: [locator.page().locator(covered)] }), hex);
}

export function pixelsIn(png: Buffer, hex: string) {
  const { data, width } = PNG.sync.read(png);
  const wanted = Buffer.from(hex.slice(1), 'hex');
  const pixels: { x: number; y: number }[] = [];
  for (let pixel = 0; 4 * pixel < data.length; pixel++) {
    if (!wanted.every((value, channel) => Math.abs(data[4 * pixel + channel] - value) < 24)) {
      continue;
    }
    pixels.push({ x: pixel % width, y: Math.floor(pixel / width) });
  }
  return pixels;
}

/** These are colours of the dark theme. */
export const COLORS = {
  truth: '#e4e9ef',
  case21: '#56b4e9',
  imm: '#f0a030',
  smoother: '#2cc79c',
  fault: '#f2d35b',
  poor: '#f7707a',
};
