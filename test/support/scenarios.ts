import type { OpenRun } from '@shared/run/summary';
import type { Scenario } from '@shared/scenario/scenario';
import { computeRun } from '../../src/main/analysis/computeRun';
import { planRun } from '../../src/main/service/runPlan';
import { builtInScenario } from '../../src/main/service/scenarios';

/** The study's scenario with fields changed as `--set` would. */
export function study(...assignments: string[]): Scenario {
  return planRun(builtInScenario(), { assignments }).scenario;
}

export const NO_GUSTS = 'gusts.jerkSigmaMps3=0';

/** Every error source off, and nothing lost. */
export const PERFECT = [
  NO_GUSTS,
  'almanacErrors=[]',
  'satelliteClocks={"frequencyNoiseNsps":0,"phaseWalkNs":0}',
  'receiverClock={"biasNs":0,"driftNsps":0,"frequencyNoiseNsps":0,"phaseWalkNs":0}',
  'ionosphere={"meanDelayNs":0,"delaySigmaNs":0,"scintillationNs":0}',
  'troposphere={"meanRefractivity":0,"minRefractivity":0,"refractivitySigma":0,"scintillationNs":0}',
  'altimeter={"seaLevelBiasM":0,"weatherSigmaM":0,"weatherSigmaPerHeight":0,"noiseM":0}',
  'receiver={"rangeNoiseM":0,"rangeRateNoiseMps":0,"satelliteLossRate":0,"altimeterLossRate":0}',
];

/** An assignment for a level route at 10 km and 240 m/s through [latitude, longitude] pairs. */
export function route(...places: [number, number][]): string {
  const waypoints = places.map(([latDeg, lonDeg]) => ({
    latDeg,
    lonDeg,
    speedMps: 240,
    heightM: 10_000,
  }));
  return `path.waypoints=${JSON.stringify(waypoints)}`;
}

/** A run with cases 1 and 21, as an archive would give it. */
export function openRun(scenario: Scenario, annotations = {}, id = 1): OpenRun {
  const { run, analysis } = computeRun({ scenario, filters: ['case-1', 'case-21'] }, () => {});
  const plain = {
    name: scenario.name,
    createdAt: '2026-01-01T00:00:00.000Z',
    tags: [],
    notes: '',
    bookmarks: [],
  };
  return { run, summary: { id, ...plain, ...annotations, ...analysis } };
}

/** The measures of some filters on a built-in scenario. */
export function summaries(name: string, seed: number, filters: string[], ...assignments: string[]) {
  const { scenario } = planRun(builtInScenario(name), { seed, assignments });
  return computeRun({ scenario, filters }, () => {}).analysis.solutions;
}
