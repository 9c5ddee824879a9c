/** The `electron` package comes without its binary, which its own installer downloads. */
import { spawnSync } from 'node:child_process';
import { accessSync, constants, existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const DOWNLOAD_TIMEOUT_MS = 300_000;
/** A firewall can make a download hang, which should not hold up every launch. */
const RETRY_AFTER_MS = 24 * 3600 * 1000;

/** `obstacle` is a clause that says why there is no window, and `remedy` a sentence on what to do. */
export interface Obstacle {
  obstacle: string;
  remedy?: string;
}

export function findElectronPackage(packageDirectory: string): string | undefined {
  try {
    return dirname(createRequire(join(packageDirectory, 'package.json')).resolve('electron'));
  } catch {
    return undefined;
  }
}

/** Looks for the binary without loading the package, which would start a download. */
export function installedBinary(electronDirectory: string): string | undefined {
  const pointer = join(electronDirectory, 'path.txt');
  if (!existsSync(pointer)) return undefined;
  const binary = join(electronDirectory, 'dist', readFileSync(pointer, 'utf8').trim());
  return existsSync(binary) ? binary : undefined;
}

/** Gives the binary's path, or else the reason why it could not be downloaded. */
export function downloadBinary(
  electronDirectory: string,
  environment: NodeJS.ProcessEnv,
): string | Obstacle {
  if (!isWritable(electronDirectory)) {
    return {
      obstacle: `Electron’s binary is missing, and ${electronDirectory} is read-only`,
      remedy: 'Run "npx install-electron" there as that folder’s owner.',
    };
  }
  const proxy = proxyVariables(environment);
  const failed = {
    obstacle: 'Electron’s binary could not be downloaded ("npx install-electron" tries again)',
    remedy: proxy && 'Behind a proxy, that command needs ELECTRON_GET_USE_PROXY=true.',
  };
  const lastFailure = join(electronDirectory, '.download-failed');
  const failedMs = statSync(lastFailure, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  if (Date.now() - failedMs < RETRY_AFTER_MS) return failed;

  console.error('Downloading Electron…');
  const { signal, error } = spawnSync(process.execPath, [join(electronDirectory, 'install.js')], {
    // Its progress and its errors go to standard error, as standard output may be read by a program.
    stdio: ['ignore', 2, 2],
    env: { ...environment, ...proxy },
    timeout: DOWNLOAD_TIMEOUT_MS,
  });
  const binary = installedBinary(electronDirectory);
  if (binary) return binary;
  // A timeout ends it by a signal too, but comes with an error.
  const wasInterrupted = signal !== null && !error;
  if (!wasInterrupted) writeFileSync(lastFailure, '');
  return failed;
}

/** The installer heeds HTTPS_PROXY and HTTP_PROXY only if it is told to, and npm's settings never. */
function proxyVariables(environment: NodeJS.ProcessEnv): NodeJS.ProcessEnv | undefined {
  const firstSet = (...names: string[]): string | undefined =>
    names.map((name) => environment[name]).find(Boolean);
  const useProxy = { ELECTRON_GET_USE_PROXY: 'true' };
  if (firstSet('https_proxy', 'HTTPS_PROXY', 'http_proxy', 'HTTP_PROXY')) return useProxy;
  const npmProxy = firstSet('npm_config_https_proxy', 'npm_config_proxy');
  return npmProxy ? { ...useProxy, HTTPS_PROXY: npmProxy } : undefined;
}

function isWritable(folder: string): boolean {
  try {
    accessSync(folder, constants.W_OK);
    return true;
  } catch {
    return false;
  }
}
