import type { Browser, Locator, Page } from 'playwright-core';
import { PNG } from 'pngjs';
import { afterAll, beforeAll, onTestFinished } from 'vitest';
import { launchChromium } from '../../scripts/chromium.js';
import { serve } from '../../scripts/serve.js';

/** Call at the top of a file. It gives a function that serves an archive and opens a page on it. */
export function browserSessions() {
  let browser: Browser;
  beforeAll(async () => void (browser = await launchChromium()));
  afterAll(() => browser?.close());

  return async (archive: string, { webgl = true } = {}) => {
    const server = await serve(archive);
    const page = await browser.newPage({
      viewport: { width: 1440, height: 900 },
      colorScheme: 'dark',
    });
    page.setDefaultTimeout(60_000);
    const close = async () => {
      await page.close();
      await server.stop();
    };
    onTestFinished(close);

    /** Errors that the page logged, and requests that it made to other hosts. */
    const complaints: string[] = [];
    const { origin } = new URL(server.url);
    page.on('pageerror', (error) => complaints.push(error.message));
    page.on('console', (message) => message.type() === 'error' && complaints.push(message.text()));
    page.context().on('request', (request) => {
      const url = new URL(request.url());
      if (url.protocol !== 'data:' && url.origin !== origin) complaints.push(`asked for ${url}`);
    });
    if (!webgl) await page.addInitScript(withoutWebgl);
    await page.goto(server.url);
    return { page, complaints, close };
  };
}

function withoutWebgl() {
  const { getContext } = HTMLCanvasElement.prototype;
  HTMLCanvasElement.prototype.getContext = function (kind, ...rest) {
    return kind.includes('webgl') ? null : getContext.call(this, kind, ...rest);
  };
}

export async function textOf(locator: Locator): Promise<string> {
  return (await locator.innerText()).replace(/\s+/g, ' ').trim();
}

export function button(page: Page, name: string): Locator {
  return page.getByRole('button', { name, exact: true });
}

export async function goTo(page: Page, timeS: number): Promise<void> {
  await page.getByLabel('Time in seconds').fill(String(timeS));
  await page.keyboard.press('Enter');
}

/** Where a screenshot has a colour, leaving out the element that `legend` selects. */
export async function pixelsOf(locator: Locator, hex: string, legend: string) {
  const mask = [locator.page().locator(legend)];
  const { data, width } = PNG.sync.read(await locator.screenshot({ mask }));
  const wanted = Buffer.from(hex.slice(1), 'hex');
  const pixels: { x: number; y: number }[] = [];
  for (let pixel = 0; 4 * pixel < data.length; pixel++) {
    if (!wanted.every((value, channel) => Math.abs(data[4 * pixel + channel] - value) < 24))
      continue;
    pixels.push({ x: pixel % width, y: Math.floor(pixel / width) });
  }
  return pixels;
}
