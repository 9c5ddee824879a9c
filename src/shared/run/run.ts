import type { Scenario } from '../scenario/scenario';
import type { Dop } from '../sky/dilution';
import type { Sky } from '../sky/sky';
import type { Columns } from '../columns';
import type { Recording } from './receiver';
import type { Solution } from './solution';
import type { States, Track } from '../geodesy/track';

export interface Fault {
  title: string;
  startS: number;
  endS: number;
}

export interface Truth {
  states: States;
  /** When each waypoint after the first was passed. */
  waypointTimesS: number[];
  faults?: Fault[];
}

/** Dilution of precision at each epoch, and the number of satellites in view. */
export type Geometry = Columns<keyof Dop | 'satellites'>;

/** Where real measurements came from. */
export interface Observation {
  name: string;
  files: string[];
  truthName?: string;
  startUtc: string;
  startGpsS: number;
  maskDeg: number;
  /** The best estimate, with no gaps. The sky is seen from it, and the views follow it. */
  path: Track;
  isStation: boolean;
  notes: string[];
}

/** A simulation knows its truth. Real data may have one, for some of its epochs. */
export type Origin =
  | { scenario: Scenario; truth: Truth; observation?: undefined }
  | { observation: Observation; truth?: Truth; scenario?: undefined };

export type Recorded = Origin & { recording: Recording; sky: Sky };

/** One recording with its solutions: all that a replay needs. */
export type Run = Recorded & { geometry: Geometry; solutions: Solution[] };

/** Where the receiver is at every epoch, as well as is known. */
export function pathOf(run: Origin): Track {
  return run.observation ? run.observation.path : run.truth.states;
}

export function factsOf(run: Origin): { name: string; startUtc?: string; maskDeg: number } {
  if (run.observation) return run.observation;
  const { name, startUtc, receiver } = run.scenario;
  return { name, startUtc, maskDeg: receiver.maskDeg };
}

export function hasAltimeter(run: Origin): boolean {
  return run.observation === undefined;
}
