import { spawnSync } from 'node:child_process';

/** Warnings about the engine are noise: the scripts run under the Node 24 that this installs. */
export const QUIETLY = '--no-audit --no-fund --loglevel=error';

/** In this project, even from within a global install. A failure ends the process. */
export function npm(args, cwd) {
  const command = `npm --global=false --location=project ${args}`;
  const { status } = spawnSync(command, { cwd, stdio: ['ignore', 2, 2], shell: true });
  if (status !== 0) process.exit(status ?? 1);
}
