import type { ComputedRun, ProgressListener } from '../analysis/computeRun';
import type { SolveOrder } from '../formats/readSolveFiles';

export async function solveFiles(
  order: SolveOrder,
  onProgress: ProgressListener,
): Promise<ComputedRun> {
  onProgress({ stage: 'Reading the files', fraction: 0 });
  // Loaded here, so that a simulated run starts sooner.
  const { readSolveFiles } = await import('../formats/readSolveFiles');
  const { solveObserved } = await import('../analysis/observed/solveObserved');
  return solveObserved(await readSolveFiles(order), onProgress);
}
