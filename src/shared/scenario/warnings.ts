/** What is valid in a scenario, but will not happen as it is written. None of it stops a run. */
import { counted, fixed, seconds } from '../format';
import { distanceM, pointsOf } from '../geodesy/sphere';
import type { Flight } from '../geodesy/track';
import { nearestIndex } from '../numbers';
import type { FaultSettings } from './errorSources';
import type { Waypoint } from './flight';
import type { Scenario } from './scenario';

export interface ScenarioWarning {
  /** The path of the field that it is about, with dots between the keys. */
  path: string;
  /** The message is a whole sentence. */
  message: string;
}

/** What only flying a scenario can tell. */
export interface FlightOutcome {
  endS: number;
  /** The height at which each waypoint after the first was passed, as far as the flight went. */
  passingHeightsM: number[];
}

const COINCIDENT_M = 1;
/** The height loop lags its command, so every climb and descent ends a little short. */
const HEIGHT_TOLERANCE_M = 100;
/** The tolerance partway through a climb or descent, as a share of the leg's change of height. */
const PARTWAY_TOLERANCE = 1 / 3;
const MAX_RUN_WARNINGS = 5;

const FAULT_NAMES: Record<keyof FaultSettings, string> = {
  clockRamps: 'Clock ramp',
  outages: 'Outage',
  altimeterFailures: 'Altimeter failure',
};

export function outcomeOf(
  { timeS, track, waypointTimesS }: Pick<Flight, 'timeS' | 'track' | 'waypointTimesS'>,
  untilS = Infinity,
): FlightOutcome {
  const endS = Math.min(timeS[timeS.length - 1], untilS);
  const passingHeightsM = waypointTimesS
    .filter((passedS) => passedS <= endS)
    .map((passedS) => track.heightM[nearestIndex(timeS, passedS)]);
  return { endS, passingHeightsM };
}

/** Without an outcome, it gives only the warnings that need no flight. */
export function scenarioWarnings(scenario: Scenario, outcome?: FlightOutcome): ScenarioWarning[] {
  const waypoints = scenario.path.kind === 'waypoints' ? scenario.path.waypoints : [];
  const warnings = [
    ...coincidentWaypoints(waypoints),
    ...rampsOnAbsentSatellites(scenario),
    ...almanacErrorsOfUnknownSatellites(scenario),
  ];
  if (!outcome) return warnings;
  return [
    ...warnings,
    ...lateFaults(scenario.faults, outcome.endS),
    ...latePhaseEnds(scenario.phaseEndsS, outcome.endS),
    ...missedHeights(waypoints, outcome.passingHeightsM),
  ];
}

/**
 * The warnings of a run that was flown. Choosing another sky leaves almanac errors behind, and cutting
 * a flight short leaves phases behind. Both are meant, so neither is warned of.
 */
export function flownScenarioWarnings(scenario: Scenario, outcome: FlightOutcome): string[] {
  const meant = scenario.untilS === undefined ? /^almanacErrors/ : /^(almanacErrors|phaseEndsS)/;
  const messages = scenarioWarnings(scenario, outcome)
    .filter(({ path }) => !meant.test(path))
    .map(({ message }) => message);
  if (messages.length <= MAX_RUN_WARNINGS) return messages;
  const rest = counted(messages.length - MAX_RUN_WARNINGS, 'more warning');
  return [...messages.slice(0, MAX_RUN_WARNINGS), `The scenario’s editor marks ${rest}.`];
}

function coincidentWaypoints(waypoints: Waypoint[]): ScenarioWarning[] {
  const points = pointsOf(
    waypoints.map(({ latDeg }) => latDeg),
    waypoints.map(({ lonDeg }) => lonDeg),
  );
  return waypoints.flatMap((_, i) => {
    if (i === 0 || distanceM(points, i - 1, i) >= COINCIDENT_M) return [];
    const message = `Waypoint ${i} is at the same place as waypoint ${i - 1}, so the aircraft has to circle back to it.`;
    return [{ path: `path.waypoints.${i}.latDeg`, message }];
  });
}

/** Partway through a longer climb or descent, a height that is passed late is still passed. */
function heightToleranceM(waypoints: Waypoint[], index: number): number {
  const { heightM } = waypoints[index];
  const changeM = heightM - waypoints[index - 1].heightM;
  const nextChangeM = (waypoints.at(index + 1)?.heightM ?? heightM) - heightM;
  const isPartway = changeM * nextChangeM > 0;
  return Math.max(HEIGHT_TOLERANCE_M, isPartway ? PARTWAY_TOLERANCE * Math.abs(changeM) : 0);
}

function missedHeights(waypoints: Waypoint[], passingHeightsM: number[]): ScenarioWarning[] {
  return waypoints.slice(1, passingHeightsM.length + 1).flatMap(({ heightM }, leg) => {
    const passingM = passingHeightsM[leg];
    if (Math.abs(passingM - heightM) <= heightToleranceM(waypoints, leg + 1)) return [];
    const message =
      `Waypoint ${leg + 1} is passed at ${fixed(passingM, 0)} m, not at its ${fixed(heightM, 0)} m: ` +
      `the leg is too short for the ${passingM < heightM ? 'climb' : 'descent'}.`;
    return [{ path: `path.waypoints.${leg + 1}.heightM`, message }];
  });
}

function lateFaults(faults: FaultSettings, endS: number): ScenarioWarning[] {
  return (Object.keys(FAULT_NAMES) as (keyof FaultSettings)[]).flatMap((kind) =>
    faults[kind].flatMap(({ startS }, i) => {
      if (startS <= endS) return [];
      const message = `${FAULT_NAMES[kind]} ${i} starts at ${seconds(startS)}, after the flight ends at ${seconds(endS)}.`;
      return [{ path: `faults.${kind}.${i}.startS`, message }];
    }),
  );
}

function latePhaseEnds(phaseEndsS: number[], endS: number): ScenarioWarning[] {
  const lateS = phaseEndsS.find((phaseEndS) => phaseEndS > endS);
  if (lateS === undefined) return [];
  const message = `A phase ends at ${seconds(lateS)}, after the flight ends at ${seconds(endS)}, so it is cut short and is the last.`;
  return [{ path: 'phaseEndsS', message }];
}

function rampsOnAbsentSatellites({ faults, satellitesOut }: Scenario): ScenarioWarning[] {
  return faults.clockRamps.flatMap(({ id }, i) => {
    if (!satellitesOut.includes(id)) return [];
    const message = `Clock ramp ${i} has no effect, as ${id} is left out of the sky.`;
    return [{ path: `faults.clockRamps.${i}.id`, message }];
  });
}

function almanacErrorsOfUnknownSatellites({ almanacErrors, sky }: Scenario): ScenarioWarning[] {
  // Orbits from a file take no almanac errors at all.
  if (sky.kind !== 'circular') return [];
  return almanacErrors.flatMap(({ id }, i) => {
    if (sky.satellites.some((satellite) => satellite.id === id)) return [];
    const message = `Almanac error ${i} has no effect, as ${id} is not a satellite of the sky.`;
    return [{ path: `almanacErrors.${i}.id`, message }];
  });
}
