import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { dirname, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import {
  downloadBinary,
  findElectronPackage,
  installedBinary,
  type Obstacle,
} from './electronBinary';

export const STOP_SIGNALS: NodeJS.Signals[] = ['SIGINT', 'SIGTERM', 'SIGHUP'];

/** An exit with an error sooner than this means that Electron cannot run here. */
const START_TIME_MS = 5000;
/** Electron's helpers share its standard error, and may keep that open after it has ended. */
const LAST_OUTPUT_MS = 1000;
const KEPT_OUTPUT_LENGTH = 65_536;
/**
 * A Ctrl-C comes from the terminal and again from npm, so signals this close together count as one.
 */
const REPEAT_MS = 500;
/** Chromium prints this when it can have neither user namespaces nor its setuid helper. */
const SANDBOX_FAILURE = /SUID sandbox helper|No usable sandbox/;

export type LaunchResult = { exitCode: number } | Obstacle;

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
  const binary =
    installedBinary(electronDirectory) ?? downloadBinary(electronDirectory, environment);
  if (typeof binary !== 'string') return binary;

  const startedMs = performance.now();
  const child = spawn(binary, [packageDirectory, ...files], {
    stdio: ['ignore', 'inherit', 'pipe'],
    // Editors built on Electron leave this set in their terminals, and it hides the window.
    env: { ...environment, ELECTRON_RUN_AS_NODE: undefined },
    // In a process group of its own, it gets a signal only from us, and not from the terminal too.
    detached: process.platform !== 'win32',
  });
  let errorOutput = '';
  child.stderr.on('data', (chunk: Buffer) => {
    process.stderr.write(chunk);
    if (errorOutput.length < KEPT_OUTPUT_LENGTH) errorOutput += chunk.toString();
  });
  const outputEnded = new Promise((resolve) => child.stderr.on('close', resolve));

  const { code, wasStopped } = await exitOf(child);
  const failedToStart = code !== 0 && !wasStopped && performance.now() - startedMs < START_TIME_MS;
  await Promise.race([outputEnded, setTimeout(LAST_OUTPUT_MS, undefined, { ref: false })]);
  child.stderr.destroy();

  if (!failedToStart) return { exitCode: code === 0 || wasStopped ? 0 : 1 };
  return SANDBOX_FAILURE.test(errorOutput)
    ? sandboxObstacle(binary)
    : { obstacle: 'Electron did not start' };
}

/** Electron quits in good order at its first signal, and dies at once if the same one comes again. */
async function exitOf(child: ChildProcess): Promise<{ code: number | null; wasStopped: boolean }> {
  let signalledMs = -Infinity;
  const forward = (signal: NodeJS.Signals): void => {
    if (performance.now() - signalledMs < REPEAT_MS) return;
    signalledMs = performance.now();
    // On Windows the console tells the child itself, and `kill` would end it by force.
    if (process.platform !== 'win32') child.kill(signal);
  };
  for (const signal of STOP_SIGNALS) process.on(signal, forward);
  const [code] = (await once(child, 'exit').catch(() => [null])) as [number | null];
  for (const signal of STOP_SIGNALS) process.off(signal, forward);
  return { code, wasStopped: signalledMs > -Infinity };
}

function sandboxObstacle(binary: string): Obstacle {
  const helper = `'${join(dirname(binary), 'chrome-sandbox').replaceAll("'", "'\\''")}'`;
  return {
    obstacle:
      'This system denies Electron the user namespaces that its sandbox needs, as AppArmor does from Ubuntu 24.04 on',
    remedy: `To have the window, let its sandbox use its own helper:\n  sudo chown root ${helper} && sudo chmod 4755 ${helper}`,
  };
}
