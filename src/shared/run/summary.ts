import type { Suspect } from '../insight/rejections';
import type { TimeInterval } from '../intervals';
import type { Annotations } from './annotations';

/** The GDOP above which geometry counts as poor. */
export const POOR_GDOP = 6;

/** The ten measures of Kruczynski 5.5.2. One that does not exist is null. */
export interface Measures {
  rssPositionErrorM: number | null;
  rssVelocityErrorMps: number | null;
  maxPositionErrorM: number | null;
  maxVelocityErrorMps: number | null;
  positionErrorOverSigma: number | null;
  velocityErrorOverSigma: number | null;
  finalPositionErrorM: number | null;
  finalVelocityErrorMps: number | null;
  rssPositionSigmaM: number | null;
  rssVelocitySigmaMps: number | null;
}

export type MeasureName = keyof Measures;

export interface SolutionSummary {
  filter: string;
  divergedAtS: number | null;
  divergenceReason: string | null;
  /** Only of a filter that can lack a fix. The measures leave those epochs out. */
  epochsWithoutFix?: number;
  /** Only of a filter that rejected any measurement. */
  rejections?: { count: number; suspects: Suspect[] };
  /** Only of real data. `scatterM` is the 3-D RMS about a station's own mean. */
  horizontalErrorM?: number | null;
  scatterM?: number | null;
  measures: Measures;
  phases: { endS: number; measures: Measures }[];
}

/** An archive never uses an experiment's id again, so this names one trial for good. */
export interface TrialIdentity {
  experimentId: number;
  filter: string;
  /** The PATH=VALUE changes that a point of the experiment makes to its scenario. */
  assignments: string[];
  seed: number;
}

export interface RunAnalysis {
  /** The scenario's name, or the observations'. */
  scenario: string;
  /** Null for real data. */
  seed: number | null;
  /** Only of real data: how many epochs have a truth. */
  truthEpochs?: number;
  /** What was left out of real data, and any smoother that fell back to `imm`. */
  warnings?: string[];
  epochs: number;
  durationS: number;
  /** Of time 0, if the flight has a date. */
  startUtc?: string;
  /** On what is real and what is simulated, if the flight has a date or came from a file. */
  remarks?: string[];
  /** Only of a run that was flown as a trial. It holds in one archive, so run files leave it out. */
  trial?: TrialIdentity;
  poorGeometry: TimeInterval[];
  solutions: SolutionSummary[];
}

/** An archived run without its columns. */
export interface RunSummary extends RunAnalysis, Annotations {
  id: number;
  /** ISO 8601, UTC. */
  createdAt: string;
}
