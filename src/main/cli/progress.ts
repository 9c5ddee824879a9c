import type { Supervision } from '../jobs/task';

const ERASE_LINE = '\r\x1b[K';

/** Shows the work's progress on one line of a terminal, and clears it afterwards. */
export async function withProgress<Result>(
  work: (supervision: Supervision) => Promise<Result>,
): Promise<Result> {
  try {
    return await work({
      onProgress: ({ fraction, stage }) => showStatus(`${Math.round(100 * fraction)} % ${stage}`),
      onWait(message) {
        showStatus('');
        warn(message);
      },
    });
  } finally {
    showStatus('');
  }
}

function showStatus(text: string): void {
  if (process.stderr.isTTY) process.stderr.write(ERASE_LINE + text);
}

export function warn(message: string): void {
  console.error(`pelorus: warning: ${message}`);
}
