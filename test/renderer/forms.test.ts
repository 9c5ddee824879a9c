import { expect, test } from 'vitest';
import { describeFields } from '@shared/fields';
import { splitFilter } from '@shared/filterText';
import { scenarioSchema } from '@shared/scenario/scenario';
import { computeRun } from '../../src/main/analysis/computeRun';
import { filterCatalog } from '../../src/main/filters/catalog';
import { builtInScenario } from '../../src/main/service/scenarios';
import { draftOf, relabelled } from '../../src/renderer/editor/draft';
import { effectiveParameters } from '../../src/renderer/experiments/sweep/sweepParameters';
import { readTypedNumber, refusalOf, withDecimalPoints } from '../../src/renderer/ui/typedNumber';
import { NO_GUSTS, study } from '../support/scenarios';

test('a decimal comma is understood, unless it could as well part the thousands', () => {
  const read = (...texts: string[]) => texts.map((text) => readTypedNumber(text));
  expect(read('1,5', '−0,125', ' 1,5e3', '1234,567', ' ')).toEqual([
    1.5,
    -0.125,
    1500,
    1234.567,
    undefined,
  ]);
  expect(read('10,000', '1,000.5', '1,2,3')).toEqual(['10,000', '1,000.5', '1,2,3']);
  expect(readTypedNumber('-41,425', 90)).toBe(-41.425);
  expect(refusalOf('10,000', 'is wrong')).toBe('must be written as 10000 or as 10.000');
  expect(['0,5; 1,5', '1,3, 10'].map(withDecimalPoints)).toEqual(['0.5, 1.5', '1,3, 10']);
});

test('a built-in name and description last for as long as the flight is that one', () => {
  const builtIn = builtInScenario();
  const first = draftOf(builtIn, [builtIn]);
  const edit = (draft, path, value) => relabelled(draft, draft.with(path, value), [builtIn]);
  const edited = {
    name: 'New York to Chicago, edited',
    description: 'Based on “New York to Chicago”.',
  };

  const moved = edit(first, 'path.waypoints.1.latDeg', 41);
  expect(moved.scenario).toMatchObject(edited);
  expect(edit(moved, 'path.waypoints.1.latDeg', 40.415).scenario).toEqual(builtIn);
  expect(edit(first, 'seed', 7).scenario).toEqual({ ...builtIn, seed: 7 });
  expect(edit(edit(first, 'name', 'Mine'), 'gyro', {}).scenario.name).toBe('Mine');
  expect(draftOf(study('sky=phase-3'), [builtIn]).scenario).toMatchObject(edited);
});

function offered(scenario, filters: string[], varied: string[] = []) {
  const subject = { scenario, filters: filters.map(splitFilter), varied };
  const { ofFilter, ofFlight } = effectiveParameters(filterCatalog(), subject);
  return [...ofFilter, ...ofFlight].map(({ path }) => path);
}

test('a sweep offers the gyro and the aircraft only where they play a part', () => {
  expect(offered(study(), ['imm']).filter((path) => path.startsWith('gyro'))).toEqual([]);
  expect(offered(study('gyro={}'), ['vdr', 'imm'])).toContain('gyro.noiseDegps');
  expect(offered(study('gyro={}'), ['imm:gyro=ignore'])).toContain('gyro');
  expect(offered(study('receiver.channels=all'), ['least-squares'])).not.toContain('cycles');
  expect(offered(study(NO_GUSTS), ['imm'], ['gusts.jerkSigmaMps3'])).toContain('gusts.betaPerS');
  const track = 'path={"kind":"track","timeS":[0,9],"latDeg":[0,0],"lonDeg":[0,0],"heightM":[0,0]}';
  expect(offered(study(track), ['imm']).join()).not.toMatch(/aircraft|gusts/);
});

test.each(['least-squares', 'smoother:of=case-5', 'case-21:gyro=ignore', 'imm'])(
  'what a sweep does not offer for %s changes no error by a millimetre',
  (filter) => {
    const waypoints = [40, 40.02].map((latDeg) => ({
      latDeg,
      lonDeg: -74,
      speedMps: 50,
      heightM: 900,
    }));
    const flight = [
      `path.waypoints=${JSON.stringify(waypoints)}`,
      'sky=phase-3',
      'gyro={"wanderDegps":0}',
      NO_GUSTS,
      'ionosphere={"delaySigmaNs":0,"scintillationNs":0}',
      'troposphere.refractivitySigma=0',
      'receiverClock.frequencyNoiseNsps=0',
      'satelliteClocks.frequencyNoiseNsps=0',
      'altimeter={"seaLevelBiasM":0,"weatherSigmaM":0,"weatherSigmaPerHeight":0}',
    ];
    const errorM = (...assignments: string[]) => {
      const order = { scenario: study(...flight, ...assignments), filters: [filter] };
      return computeRun(order, () => {}).analysis.solutions[0].measures.rssPositionErrorM;
    };
    const paths = offered(study(...flight), [filter]);
    const withheld = describeFields(scenarioSchema).filter(
      ({ path }) => /^\w+\.\w{2,}$/.test(path) && !paths.includes(path),
    );
    const changes = withheld.map((field) => `${field.path}=${1.1 * field.default + 0.5}`);

    expect(withheld.length).toBeGreaterThan(15);
    expect(errorM(...changes)).toBeCloseTo(errorM(), 3);
    expect(errorM('receiver.rangeNoiseM=3')).not.toBeCloseTo(errorM(), 3);
  },
);
