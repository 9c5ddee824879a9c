import type { OpenRun } from '@shared/run/summary';
import type { Run } from '@shared/run/run';
import type { StoredRun } from '../formats/runFile';
import { packRow, unpackRow, type PackedRow } from './checksum';

/** A run as the archive's rows hold it. Its bytes pass between threads without being copied. */
export interface PackedRun extends Omit<StoredRun, 'run'> {
  recording: PackedRow;
  solutions: PackedRow[];
}

export function packRun({ run, ...rest }: StoredRun): PackedRun {
  const { solutions, ...recorded } = run;
  return { ...rest, recording: packRow(recorded), solutions: solutions.map(packRow) };
}

/** A run that is not in an archive has the id 0. */
export function unpackRun(packed: PackedRun): OpenRun {
  const { createdAt, annotations, analysis, recording, solutions } = packed;
  return {
    summary: { id: 0, createdAt, ...annotations, ...analysis },
    run: { ...(unpackRow(recording) as Run), solutions: solutions.map(unpackRow) } as Run,
  };
}
