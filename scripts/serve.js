import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';

export const PELORUS = fileURLToPath(new URL('../bin/pelorus.js', import.meta.url));

/** Starts the built app on an archive. `stop` resolves to its exit code. */
export async function serve(archive, args = ['serve', '--no-open'], env = process.env) {
  const child = spawn(process.execPath, [PELORUS, ...args, '--archive', archive], { env });
  const exited = once(child, 'close');
  let stderr = '';
  child.stderr.on('data', (chunk) => (stderr += chunk));

  const [url] = await Promise.race([
    once(createInterface(child.stdout), 'line'),
    exited.then(() => Promise.reject(new Error(`pelorus ended before it served: ${stderr}`))),
  ]);
  return {
    url,
    stderr: () => stderr,
    async stop() {
      child.kill();
      return (await exited)[0];
    },
  };
}
