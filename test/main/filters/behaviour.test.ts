import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError } from '@shared/errors';
import { joinFilter } from '@shared/filterText';
import { channelOf } from '@shared/run/channels';
import { Usage } from '@shared/run/solution';
import { CONSTELLATIONS } from '@shared/scenario/constellations';
import { computeRun, computeSolutions } from '../../../src/main/analysis/computeRun';
import { filterCatalog, parseFilter } from '../../../src/main/filters/catalog';
import { simulate } from '../../../src/main/sim/simulate';
import { inputOf, runFilter } from '../../support/filters';
import { expectWithin } from '../../support/maths';
import { route, study } from '../../support/scenarios';

test.each<[string, [number, number], [number, number]]>([
  ['the north pole', [87, 10], [87, -170]],
  ['a point 500 m from the south pole', [-87, 0], [-87, 179.83]],
  ['the edge of the polar cap', [68, 20], [73, 30]],
  ['longitude 180', [50, 176], [50, -176]],
])('the filters hold over %s', (_, from, to) => {
  const scenario = { ...study(route(from, to)), sky: CONSTELLATIONS.get('phase-3') };
  const { analysis } = computeRun({ scenario, filters: ['case-3', 'case-21'] }, () => {});
  for (const { divergedAtS, phases } of analysis.solutions) {
    expect(divergedAtS).toBeNull();
    for (const { measures } of phases.slice(1)) {
      expect(measures.maxPositionErrorM).toBeLessThan(60);
      expect(measures.maxVelocityErrorMps).toBeLessThan(5);
    }
  }
});

test('a lost slot is recorded as lost, and the filter only predicts', () => {
  const input = inputOf(simulate(study('untilS=600')));
  const { innovations, positionCovarianceM2 } = runFilter('case-1', input);
  const { value, firstOfEpoch } = input.measurements;
  expect([...innovations.usage]).toEqual(
    Array.from(value, (each) => (Number.isNaN(each) ? Usage.lost : Usage.used)),
  );

  const lost = firstOfEpoch.findIndex((first, epoch) => epoch > 50 && Number.isNaN(value[first]));
  expect(innovations.value[firstOfEpoch[lost]]).toBeNaN();
  expect(positionCovarianceM2.downDown[lost]).toBeGreaterThan(
    positionCovarianceM2.downDown[lost - 1],
  );
});

test('with nothing measured, the filter starts from Table 5.1', () => {
  const scenario = study('untilS=0', 'receiver.satelliteLossRate=1');
  const { run, analysis } = computeRun({ scenario, filters: ['case-21'] }, () => {});
  const { measures } = analysis.solutions[0];
  expectWithin(measures.rssPositionErrorM, Math.hypot(49.96, 42.43, 10), 1e-3);
  expectWithin(measures.rssPositionSigmaM, Math.hypot(60, 60, 20), 1e-9);
  expect(measures.velocityErrorOverSigma).toBeNull();
  expect(run.receivers[0].initialEstimate.accelerationSigmaMps2).toBe(2.5);
  const [solution] = run.solutions;
  expectWithin(solution.track.heightM[0], -10, 1e-9);
  expectWithin(channelOf(solution, 'clockBiasM').values[0], 59.96, 0.005);
  expectWithin(channelOf(solution, 'clockDriftMps').values[0], 0.3, 0.005);
});

test('a filter that diverges ends there, with the time and the reason, and keeps what came before', () => {
  const { run } = computeRun({ scenario: study(), filters: [] }, () => {});
  const [{ timeS, observations }] = run.receivers;
  const epoch = timeS.indexOf(800);
  observations.pseudorangeM[observations.firstOfEpoch[epoch]] = 1e12;

  const [{ solution, summary }] = computeSolutions({ run, filters: ['case-1'] }, () => {});
  expect(solution.divergence).toEqual({ timeS: 800, reason: expect.stringContaining('height') });
  expect(solution.track.latRad.findIndex(Number.isNaN)).toBe(epoch);
  expect(solution.track.latRad.slice(epoch).every(Number.isNaN)).toBe(true);

  const { divergedAtS, measures, phases } = summary;
  expect(divergedAtS).toBe(800);
  expect(measures.maxPositionErrorM).toBeLessThan(1000);
  expect(phases[1].measures.rssPositionErrorM).toBeGreaterThan(0);
  expect(new Set(Object.values(phases[2].measures))).toEqual(new Set([null]));
});

test('no filter, however it is set, throws or writes a position that is not a number', () => {
  const input = inputOf(simulate(study('untilS=200')));
  const { families } = filterCatalog();
  const texts = fc.constantFrom(...families).chain(({ name, choices, parameters }) =>
    fc
      .record(
        Object.fromEntries(choices.map(({ path, words }) => [path, fc.constantFrom(...words)])),
      )
      .chain((chosen) => {
        const fields = parameters
          .filter((field) => field.default !== null)
          .filter(({ only }) => !only || only.words.includes(chosen[only.choice]))
          .map(({ path, min, max, word, default: usual }) => [
            path,
            fc.constantFrom<number | string>(usual, usual, min, max, word ?? usual),
          ]);
        const values = fc.record<Record<string, number>>(Object.fromEntries(fields));
        return values.map((rest) => joinFilter({ name, parameters: { ...chosen, ...rest } }));
      }),
  );
  const property = fc.property(texts, (text) => {
    const { track, positionCovarianceM2, divergence, noFix } = runFilter(text, input);
    const columns = [track.latRad, track.lonRad, track.heightM, positionCovarianceM2.northNorth];
    const wrongEpoch = input.timeS.findIndex((timeS, epoch) => {
      const hasEstimate = timeS < (divergence?.timeS ?? Infinity) && !noFix?.[epoch];
      return !columns.every((column) =>
        (hasEstimate ? Number.isFinite : Number.isNaN)(column[epoch]),
      );
    });
    expect(wrongEpoch).toBe(-1);
  });
  fc.assert(property, { seed: 1, numRuns: 150 });
});

test('the Aidala-Davis index lets velocity dead reckoning follow the turns', () => {
  const filters = ['vdr', 'aidala-davis:motion=vdr'];
  const { analysis } = computeRun({ scenario: study('untilS=600'), filters }, () => {});
  const [fixed, adaptive] = analysis.solutions.map(({ measures }) => measures.rssPositionErrorM);
  expect(adaptive).toBeLessThan(0.75 * fixed);
});

describe('the text of a filter', () => {
  const input = inputOf(simulate(study('untilS=100')));
  const solve = (text: string) => runFilter(text, input);

  test('a family defaults to its best case, and a preset takes changes', () => {
    expect(solve('adr')).toEqual(solve('case-1'));
    expect(solve('aidala-davis')).toEqual(solve('case-21'));
    expect(solve('case-1: qa = 1.875e-2')).toEqual(solve('case-3'));
    expect(solve('case-21:motion=vdr')).toEqual(solve('aidala-davis:motion=vdr'));
  });

  test('a manoeuvre variance and a correlation time give qa = 2σ²/τ and β = 1/τ', () => {
    expect(solve('case-1:variance=0.1875,tau=1')).toEqual(solve('case-2'));
    expect(solve('adr:variance=2,beta=0.25')).toEqual(solve('adr:qa=1,tau=4'));
  });

  test.each([
    ['case-99', /one of case-1 to case-21, imm, .*aidala-davis; got "case-99"/],
    ['', /one of case-1/],
    ['adr:', /NAME=VALUE/],
    ['adr:qa', /NAME=VALUE/],
    ['adr:qa=0,5', /NAME=VALUE/],
    ['adr:qa=', /qa must be a number from 0 to 1000000/],
    ['adr:qa=0x10', /qa must be a number/],
    ['adr:qa=1e999', /qa must be a number/],
    ['adr:beta=-1', /beta must be a number from 0 to 100 \(1\/s\); got -1/],
    ['adr:gamma=0.5', /no field "gamma"; its fields are qa, beta/],
    ['adr:qa=1,variance=2', /variance stands in for qa; give one/],
    ['aidala-davis:tau=1,beta=2', /tau stands in for beta; give one/],
    ['aidala-davis:qv=1', /qv needs motion=vdr/],
    ['case-21:motion=vdr,qa=1', /qa needs motion=adr or motion=beta-estimator/],
    ['case-17:wAltimeter=1', /wAltimeter needs noises=all/],
    ['age-weighting:mode=2', /mode must be one of all, no-rates; got 2/],
    ['vdr:rectify=sometimes', /rectify must be a number from 0 to 1000000 \(s\), or never/],
    ['vdr:rectify=-1', /rectify must be a number from 0 to 1000000 \(s\), or never/],
    ['least-squares:cycles=2.5', /cycles must be a whole number from 2 to 20/],
    ['adr:qa=1,qa=2', /qa twice/],
    ['aidala-davis:gamma=1', /gamma must be a number from 0 to 0.999/],
  ])('%j is refused', (text, message) => {
    expect(() => parseFilter(text)).toThrow(InputError);
    expect(() => parseFilter(text)).toThrow(message);
  });
});
