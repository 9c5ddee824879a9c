/**
 * A run is a set of tables on one time axis. Each table has its own `timeS`, in seconds from
 * `startGpsS`. Code that shows or exports a run asks whether a table is there. How the run was made
 * matters only in describing it, and for the keys and columns that release 1.0.0 gave to some runs
 * alone.
 */
import type { Columns } from '../columns';
import type { Earth } from '../geodesy/earth';
import { rounded } from '../numbers';
import type { Scenario } from '../scenario/scenario';
import type { Dop } from '../sky/dilution';
import type { Sky } from '../sky/sky';
import { toDegrees } from '../units';
import type { Receiver } from './receiver';
import type { Solution } from './solution';
import type { Reference, Trajectory } from './trajectory';

export interface Run {
  provenance: Provenance;
  earth: Earth;
  /** Time 0, in seconds of GPS time. A run with no date starts at a nominal one. */
  startGpsS: number;
  /** Time 0 in ISO 8601. It is missing if the date is nominal. */
  startUtc?: string;
  /**
   * The epochs that a replay steps through. The path, the geometry and the rover share this column.
   */
  timeS: Float64Array;
  /** Where the vehicle is, as well as is known and with no gaps. The sky is seen from here. */
  path: Trajectory;
  /** Whether the vehicle stands still, so that its solutions have a scatter about their mean. */
  isStation: boolean;
  receivers: Receiver[];
  sky?: RunSky;
  /** The simulated trajectory, or the survey or track that the user gave. */
  truth?: Reference;
  /** The name of a solution that errors are measured from, in place of the truth. */
  referenceSolution?: string;
  knownEvents?: KnownEvents;
  solutions: Solution[];
}

/** Where a run came from. It serves to describe the run and to make it again. */
interface Provenance {
  /** The name of the scenario, or of the station or file. */
  name: string;
  /** What was simulated, if the measurements were. */
  scenario?: Scenario;
  /** The files that the measurements were read from. */
  files: string[];
  /** What was left out of those files, or mended in them. */
  notes: string[];
}

/** The dilution of precision at each epoch, and the number of satellites that it counts. */
export type Geometry = Columns<keyof Dop | 'satellites'>;

export interface RunSky extends Sky {
  /**
   * Which satellites count as in view. With `predicted`, all those above the mask do. With
   * `observed`, only those do that the rover also tracked and could use.
   */
  visibility: 'predicted' | 'observed';
  geometry: Geometry;
}

/** What is known to have happened, apart from any measurement. */
export interface KnownEvents {
  /** When each waypoint after the first was passed. */
  waypointTimesS: number[];
  /** The ends of the phases of flight, for each of which the errors are measured apart. */
  phaseEndsS: number[];
  faults: Fault[];
}

export interface Fault {
  kind: 'clockRamp' | 'outage' | 'stuckAltimeter';
  /** The satellite, if the fault is of one alone. */
  satellite?: string;
  title: string;
  startS: number;
  endS: number;
}

/**
 * A run before its filters have run. The simulator and the preprocessing of RINEX files each give
 * one.
 */
export interface UnsolvedRun extends Omit<Run, 'path' | 'isStation' | 'sky' | 'solutions'> {
  /** If it is not known, the best of the solutions stands in for it. */
  path?: Trajectory;
  sky: Omit<RunSky, 'geometry'>;
}

export type RunWithSky = Run & { sky: RunSky };

export function hasSky(run: Run): run is RunWithSky {
  return run.sky !== undefined;
}

/** Whether the views follow the truth itself, which is then known at every epoch, and not an estimate. */
export function followsTruth({ path, truth }: Run): boolean {
  return path === truth;
}

/** The receiver on the vehicle. */
export function roverOf({ receivers }: Pick<Run, 'receivers'>): Receiver | undefined {
  return receivers.find(({ role }) => role === 'rover');
}

export function hasAltimeter(run: Pick<Run, 'receivers'>): boolean {
  return roverOf(run)?.altitudeM !== undefined;
}

/** The rounding removes the error of converting to radians and back. */
export function maskDegOf({ maskRad }: Sky): number {
  return rounded(toDegrees(maskRad), 9);
}

type Comparable = Pick<Run, 'truth' | 'referenceSolution' | 'solutions'>;

/** What errors are measured from: the solution that the user chose, or else the truth. */
export function referenceOf(run: Comparable): Reference | undefined {
  return run.solutions.find(({ name }) => name === run.referenceSolution) ?? run.truth;
}

/** The solution that is the reference has no errors, since nothing is there to measure it from. */
export function referenceFor(run: Comparable, { name }: { name: string }): Reference | undefined {
  return name === run.referenceSolution ? undefined : referenceOf(run);
}
