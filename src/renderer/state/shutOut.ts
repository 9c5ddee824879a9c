import type { Replay } from './replay';

/** For each source that is shut out at an epoch, the solutions that do so. */
export type ShutOut = ReadonlyMap<string, string[]>;

export function shutOutAt({ run, ownSolutions }: Replay, epoch: number): ShutOut {
  const timeS = run.recording.timeS[epoch];
  const labelsBySource = new Map<string, string[]>();
  for (const { label, summary } of ownSolutions) {
    for (const { source, startS, endS } of summary.rejections?.suspects ?? []) {
      if (timeS < startS || timeS > endS) continue;
      labelsBySource.set(source, [...(labelsBySource.get(source) ?? []), label]);
    }
  }
  return labelsBySource;
}
