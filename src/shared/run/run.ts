import type { Scenario } from '../scenario/scenario';
import type { Dop } from '../sky/dilution';
import type { Sky } from '../sky/sky';
import type { Columns } from './columns';
import type { Recording } from './recording';
import type { Solution } from './solution';
import type { States } from './track';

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

/** One recording with its solutions: all that a replay needs. */
export interface Run {
  scenario: Scenario;
  recording: Recording;
  truth: Truth;
  sky: Sky;
  geometry: Geometry;
  solutions: Solution[];
}
