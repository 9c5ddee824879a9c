import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

export const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'];

const DOWNLOAD_TIMEOUT_MS = 300_000;
/** A firewall can make a download hang, which should not hold up every launch. */
const RETRY_AFTER_MS = 24 * 3600 * 1000;
/** An exit with an error sooner than this means that Electron cannot run here. */
const START_TIME_MS = 5000;

export type LaunchResult = { exitCode: number } | { obstacle: string };

/** Runs the desktop app until it ends, or says what kept it from starting. */
export async function launchElectron(
  packageDirectory: string,
  environment: NodeJS.ProcessEnv,
  files: string[] = [],
): Promise<LaunchResult> {
  const electronDirectory = findElectronPackage(packageDirectory);
  if (!electronDirectory) {
    return { obstacle: 'Electron is not installed ("npm install --global electron" adds it)' };
  }
  if (process.platform === 'linux' && !environment.DISPLAY && !environment.WAYLAND_DISPLAY) {
    return { obstacle: 'There is no display for the Electron window' };
  }
  const binary = installedBinary(electronDirectory) ?? downloadBinary(electronDirectory);
  if (!binary) {
    return {
      obstacle: 'Electron’s binary could not be downloaded ("npx install-electron" tries again)',
    };
  }

  const startedMs = performance.now();
  const child = spawn(binary, [packageDirectory, ...files], {
    stdio: 'inherit',
    // Editors built on Electron leave this set in their terminals, and it hides the window.
    env: { ...environment, ELECTRON_RUN_AS_NODE: undefined },
  });
  const forward = (): void => void child.kill();
  for (const signal of STOP_SIGNALS) process.on(signal, forward);
  const [code] = (await once(child, 'exit').catch(() => [null])) as [number | null];
  for (const signal of STOP_SIGNALS) process.off(signal, forward);

  const failedToStart =
    code !== 0 && !child.killed && performance.now() - startedMs < START_TIME_MS;
  return failedToStart ? { obstacle: 'Electron did not start' } : { exitCode: code === 0 ? 0 : 1 };
}

export function findElectronPackage(packageDirectory: string): string | undefined {
  try {
    return dirname(createRequire(join(packageDirectory, 'package.json')).resolve('electron'));
  } catch {
    return undefined;
  }
}

/** Looks without loading the package, which would start a download. */
export function installedBinary(electronDirectory: string): string | undefined {
  const pointer = join(electronDirectory, 'path.txt');
  if (!existsSync(pointer)) return undefined;
  const binary = join(electronDirectory, 'dist', readFileSync(pointer, 'utf8').trim());
  return existsSync(binary) ? binary : undefined;
}

function downloadBinary(electronDirectory: string): string | undefined {
  const lastTry = join(electronDirectory, '.download-tried');
  const triedMs = statSync(lastTry, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  if (Date.now() - triedMs < RETRY_AFTER_MS) return undefined;
  try {
    writeFileSync(lastTry, '');
  } catch {
    // The binary could not be written there either.
    return undefined;
  }
  if (process.stderr.isTTY) console.error('Downloading Electron…');
  spawnSync(process.execPath, [join(electronDirectory, 'install.js')], {
    stdio: 'ignore',
    timeout: DOWNLOAD_TIMEOUT_MS,
  });
  return installedBinary(electronDirectory);
}
