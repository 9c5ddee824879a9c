import { emptyColumns, headOf } from '@shared/columns';
import { InputError } from '@shared/errors';
import type { Earth } from '@shared/geodesy/earth';
import { LevelFrame } from '@shared/geodesy/levelFrame';
import { distanceM, pointsOf } from '@shared/geodesy/sphere';
import { TRACK_COLUMNS, writeTrack, type Flight, type Track } from '@shared/geodesy/track';
import { LIMITS } from '@shared/limits';
import type { Waypoint } from '@shared/scenario/flight';
import type { Scenario } from '@shared/scenario/scenario';
import { toRadians } from '@shared/units';
import { epochsWithin, followTrack } from '../tracks/trajectory/followTrack';
import { Aircraft, Gusts } from './aircraft';

const INITIAL_CAPACITY = 8192;

/** The true path of a scenario, with an epoch for each slot, to its end or for `maxEpochs`. */
export function flightOf(scenario: Scenario, maxEpochs = Infinity): Flight {
  const { earth, path, receiver } = scenario;
  if (path.kind === 'track') return followTrack(earth, path, receiver.slotS, maxEpochs);
  return flyRoute(scenario, path.waypoints, maxEpochs);
}

/** How many epochs there are up to `untilS`, if the flight lasts so long. */
export function epochsUntil({ untilS = Infinity, receiver }: Scenario): number {
  return epochsWithin(untilS, receiver.slotS);
}

/**
 * The duration as it is known without flying. For a route, it is the time of each leg at its
 * commanded speed.
 */
export function plannedDurationS({ path }: Scenario): number {
  if (path.kind === 'track') return path.timeS[path.timeS.length - 1];
  const pointsM = pointsOf(
    path.waypoints.map(({ latDeg }) => latDeg),
    path.waypoints.map(({ lonDeg }) => lonDeg),
  );
  const legs = path.waypoints.slice(1);
  return legs.reduce((sumS, { speedMps }, i) => sumS + distanceM(pointsM, i, i + 1) / speedMps, 0);
}

function flyRoute(scenario: Scenario, [start, ...targets]: Waypoint[], maxEpochs: number): Flight {
  const { earth, receiver } = scenario;
  const frame = frameAt(earth, start);
  const headingRad = frame.bearingRadOf(frameAt(earth, targets[0]));
  const aircraft = new Aircraft(scenario.aircraft, frame, start.speedMps, headingRad);
  const gusts = new Gusts(scenario.gusts, scenario.seed);

  let track = emptyColumns(TRACK_COLUMNS, INITIAL_CAPACITY);
  let epoch = 0;
  writeTrack(track, epoch, frame, aircraft.velocityLevelMps);

  const turnRatesRadps = [0];
  const waypointTimesS: number[] = [];
  for (const target of targets) {
    const leg = new Leg(aircraft, frameAt(earth, target));
    let hasArrived = leg.checkArrival();
    while (!hasArrived && epoch + 1 < maxEpochs) {
      aircraft.fly({ ...target, headingRad: leg.bearingRad }, receiver.slotS);
      gusts.draw(receiver.slotS);
      aircraft.push(gusts.displacementM, gusts.velocityChangeMps);

      if (++epoch === LIMITS.epochs) throw tooLong(waypointTimesS.length + 1);
      if (epoch === track.latRad.length) track = doubled(track);
      writeTrack(track, epoch, frame, aircraft.velocityLevelMps);
      turnRatesRadps.push(aircraft.turnRateRadps);
      hasArrived = leg.checkArrival();
    }
    if (!hasArrived) break;
    waypointTimesS.push(epoch * receiver.slotS);
  }

  const timeS = Float64Array.from({ length: epoch + 1 }, (_, k) => k * receiver.slotS);
  const turnRateRadps = new Float64Array(turnRatesRadps);
  return { timeS, track: headOf(track, timeS.length), turnRateRadps, waypointTimesS };
}

class Leg {
  /** The bearing of the waypoint at the last check. */
  bearingRad = 0;
  private wasAhead = false;
  private readonly startHeadingRad: number;

  constructor(
    private readonly aircraft: Aircraft,
    private readonly waypoint: LevelFrame,
  ) {
    this.startHeadingRad = aircraft.headingRad;
  }

  /**
   * A waypoint is reached when it falls behind the wing line. One near the centre of the turning
   * circle may never do so, and counts as reached after a full turn.
   */
  checkArrival(): boolean {
    const { frame, headingRad } = this.aircraft;
    this.bearingRad = frame.bearingRadOf(this.waypoint);
    const isAhead = Math.cos(this.bearingRad - headingRad) > 0;
    const fellBehind = this.wasAhead && !isAhead;
    this.wasAhead = isAhead;
    return fellBehind || Math.abs(headingRad - this.startHeadingRad) > 2 * Math.PI;
  }
}

function frameAt(earth: Earth, { latDeg, lonDeg, heightM }: Waypoint): LevelFrame {
  return new LevelFrame(earth).place(toRadians(latDeg), toRadians(lonDeg), heightM);
}

function doubled(track: Track): Track {
  const larger = emptyColumns(TRACK_COLUMNS, 2 * track.latRad.length);
  for (const name of TRACK_COLUMNS) larger[name].set(track[name]);
  return larger;
}

function tooLong(waypoint: number): InputError {
  return new InputError(
    `path.waypoints.${waypoint} is not reached within the limit of ${LIMITS.epochs} epochs; ` +
      'shorten the route, fly faster, raise receiver.slotS, or end it sooner with untilS',
  );
}
