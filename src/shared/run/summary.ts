/**
 * What is said of a run without its columns. Commands and routes give it as JSON, so no key ever
 * changes.
 */
import type { TimeInterval } from '../intervals';
import type { Annotations } from './annotations';
import type { Run } from './run';
import type { SolutionSource } from './solution';

/** The GDOP above which geometry counts as poor. */
export const POOR_GDOP = 6;

/**
 * The ten measures of Kruczynski 5.5.2, which experiments tally. What he calls RSS is the 3-D RMS. A
 * measure that does not exist is null.
 */
export interface StudyMeasures {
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

/** The measures by which receivers are specified. */
export interface AccuracyMeasures {
  horizontalRmsM: number | null;
  verticalRmsM: number | null;
  /** Circular error probable: the radius that holds 50 %, or 95 %, of the horizontal errors. */
  cep50M: number | null;
  cep95M: number | null;
  /**
   * The share of epochs, from 0 to 1, at which the reference is inside the 95 % horizontal ellipse.
   */
  insideEllipse: number | null;
}

export type Measures = StudyMeasures & AccuracyMeasures;
export type StudyMeasureName = keyof StudyMeasures;
export type MeasureName = keyof Measures;

/** Stored experiments hold their measures in this order. */
export const STUDY_MEASURE_NAMES: readonly StudyMeasureName[] = [
  'rssPositionErrorM',
  'rssVelocityErrorMps',
  'maxPositionErrorM',
  'maxVelocityErrorMps',
  'positionErrorOverSigma',
  'velocityErrorOverSigma',
  'finalPositionErrorM',
  'finalVelocityErrorMps',
  'rssPositionSigmaM',
  'rssVelocitySigmaMps',
];

/** An interval in which a filter's fault detection kept rejecting the measurements of one source. */
export interface Exclusion {
  /** A satellite's id, "altimeter" or "gyro". */
  source: string;
  /** The times of the first and the last measurement that was rejected. */
  startS: number;
  endS: number;
  rejected: number;
}

export interface SolutionSummary {
  /** The solution's name, wherever it came from. */
  filter: string;
  /** Only a solution that was read from a file has it. */
  imported?: Omit<Extract<SolutionSource, { kind: 'import' }>, 'kind'> & { epochs: number };
  divergedAtS: number | null;
  divergenceReason: string | null;
  /** Only a solution that can lack a fix has it. The measures leave those epochs out. */
  epochsWithoutFix?: number;
  /** How many of its epochs have both a position and a reference. */
  comparedEpochs?: number;
  /** Only a filter that rejected a measurement has it. */
  rejections?: { count: number; suspects: Exclusion[] };
  /** Only a solution of real data with a truth has it. It equals `measures.horizontalRmsM`. */
  horizontalErrorM?: number | null;
  /** Only a station's solution has it. It is the 3-D RMS about the solution's own mean. */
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
  /** The name in the run's provenance. */
  scenario: string;
  /** It is null for real data. */
  seed: number | null;
  /**
   * It counts the epochs that have a reference. A simulation has it only if a solution is its
   * reference.
   */
  truthEpochs?: number;
  /** The name of the solution that errors are measured from, if the user chose one. */
  reference?: string;
  /** What the user should know before trusting the run, such as what was left out of its files. */
  warnings?: string[];
  epochs: number;
  durationS: number;
  /** Time 0, if the run has a date. */
  startUtc?: string;
  /** What is real and what is simulated, if the run could be taken for a real one. */
  remarks?: string[];
  /**
   * Only a run that was flown as a trial has it. It holds in one archive, so run files leave it
   * out.
   */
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

/** An archived run with its columns. */
export interface OpenRun {
  summary: RunSummary;
  run: Run;
}
