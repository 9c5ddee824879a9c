import { expect, test } from 'vitest';
import type { Scenario } from '@shared/scenario/scenario';
import { outcomeOf, scenarioWarnings } from '@shared/scenario/warnings';
import { builtInScenario, scenarioCatalog } from '../../src/main/service/scenarios';
import { flightOf } from '../../src/main/sim/flight';
import { NO_GUSTS, openRun, study } from '../support/scenarios';

/** North along a meridian at 100 m/s, through [latitude, height] pairs. 0.1° takes 110.6 s. */
function northward(points: [number, number][], ...assignments: string[]) {
  const waypoints = points.map(([latDeg, heightM]) => ({
    latDeg,
    lonDeg: 0,
    speedMps: 100,
    heightM,
  }));
  const path = `path.waypoints=${JSON.stringify(waypoints)}`;
  return study(NO_GUSTS, 'phaseEndsS=[]', path, ...assignments);
}

const LEVEL: [number, number][] = [
  [0, 0],
  [0.1, 0],
];

function warningsOf(scenario: Scenario) {
  const warnings = scenarioWarnings(scenario, outcomeOf(flightOf(scenario), scenario.untilS));
  return Object.fromEntries(warnings.map(({ path, message }) => [path, message]));
}

test('no built-in scenario is warned of', () => {
  for (const { name } of scenarioCatalog()) expect(warningsOf(builtInScenario(name))).toEqual({});
});

test('a fault or a phase’s end is late only if it is after the flight’s end', () => {
  const outages = 'faults.outages=[{"startS":109},{"startS":113}]';
  expect(warningsOf(northward(LEVEL, outages, 'phaseEndsS=[109,113]'))).toEqual({
    'faults.outages.1.startS': 'Outage 1 starts at 113 s, after the flight ends at 111.25 s.',
    phaseEndsS: expect.stringContaining('A phase ends at 113 s'),
  });
  expect(Object.keys(warningsOf(northward(LEVEL, outages, 'untilS=60')))).toHaveLength(2);
});

test('a height is missed where the leg is too short for the limit of climb', () => {
  // 12 m/s for 111 s, less the 3 s that the climb lags.
  expect(warningsOf(northward([LEVEL[0], [0.1, 1600]]))).toEqual({
    'path.waypoints.1.heightM': expect.stringMatching(/passed at 1(29|30)\d m, not at its 1600 m/),
  });
  expect(warningsOf(northward([LEVEL[0], [0.1, 1000]]))).toEqual({});
  expect(warningsOf(northward([LEVEL[0], [0.1, 1600], [0.5, 3000]]))).toEqual({});
  expect(warningsOf(northward([LEVEL[0], [0.1, 2900], [0.5, 3000]]))).toHaveProperty([
    'path.waypoints.1.heightM',
  ]);
});

test('a satellite that is not in the sky is named', () => {
  const scenario = northward(
    LEVEL,
    'almanacErrors=[{"id":"G01"},{"id":"G31"}]',
    'satellitesOut=["G02"]',
    'faults.clockRamps=[{"id":"G02","startS":0,"rateNsps":1}]',
  );
  expect(warningsOf(scenario)).toEqual({
    'almanacErrors.1.id': expect.stringContaining('G31 is not a satellite of the sky'),
    'faults.clockRamps.0.id': expect.stringContaining('G02 is left out'),
  });
});

test('coincident waypoints are flown, with a warning; phases that `until` cuts off get none', () => {
  const { summary } = openRun(northward([...LEVEL, LEVEL[1]]));
  expect(summary.warnings).toEqual([
    expect.stringContaining('Waypoint 2 is at the same place as waypoint 1'),
  ]);
  expect(openRun(study('untilS=10')).summary.warnings).toBeUndefined();
});
