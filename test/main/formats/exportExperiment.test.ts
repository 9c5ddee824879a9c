import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { exportExperiment } from '../../../src/main/formats/exportExperiment';
import { openService } from '../../../src/main/service/installation';
import { INSTALLATION, pelorusJson, scratchPaths } from '../../support/app';

const scratch = scratchPaths();

async function conduct(...args: string[]) {
  const archive = scratch();
  const printed = pelorusJson(archive, ...args);
  const service = openService(INSTALLATION, archive);
  const experiment = await service.experiments.load(1);
  await service.close();
  return { printed, experiment };
}

function rowsOf(experiment) {
  const { data, errors } = Papa.parse<Record<string, unknown>>(
    exportExperiment(experiment, 'csv').content,
    { header: true, dynamicTyping: true, skipEmptyLines: true },
  );
  expect(errors).toEqual([]);
  return data;
}

test('a Monte Carlo has a row for each filter, span and measure, and the JSON that is printed', async () => {
  const flags = ['--seeds', '1-3', '--until', '700', '--filter', 'adr:qa=1', '--details'];
  const { printed, experiment } = await conduct('montecarlo', ...flags);
  const json = exportExperiment(experiment, 'json');
  expect(json.fileName).toBe('experiment-1-montecarlo.json');
  expect(JSON.parse(json.content)).toEqual(printed);

  const [first, second] = printed.solutions[0].phases;
  const rows = rowsOf(experiment);
  expect(rows).toHaveLength(3 * 10);
  expect(rows[20]).toEqual({
    filter: 'adr:qa=1',
    phase: 2,
    start_s: first.endS,
    end_s: second.endS,
    measure: 'rssPositionErrorM',
    ...second.measures.rssPositionErrorM,
    trials: 3,
    diverged: 0,
  });
});

test('a sweep has a column for each parameter, whose numbers stay numbers and text stays text', async () => {
  const axes = ['--vary', 'qa=1,10', '--vary', 'initialEstimate.northErrorM=-5,5'];
  const { experiment } = await conduct('sweep', '--until', '20', '--filter', 'adr', ...axes);
  const [point] = experiment.solutions;
  point.base = '=1+1,"a"';
  point.measures.rssPositionErrorM.p90 = null;
  const rows = rowsOf(experiment);
  expect(rows).toHaveLength(4 * 10);
  expect(rows[0]).toMatchObject({
    base_filter: `'=1+1,"a"`,
    vary_qa: 1,
    'vary_initialEstimate.northErrorM': -5,
    phase: 'whole',
    median: point.measures.rssPositionErrorM.median,
    p90: null,
  });
});

test('the study has every printed figure beside ours', async () => {
  const { printed, experiment } = await conduct('study', '--seeds', '1');
  const spans = [...printed.cases.flatMap(({ phases }) => phases), ...printed.sweeps];
  const figures = spans.flatMap((span) => Object.values(span.printed));
  const stated = rowsOf(experiment).filter((row) => row.printed !== null);
  expect(stated.map((row) => [row.printed, row.reproduced]).sort()).toEqual(
    figures.map(({ value, isReproduced }) => [value, isReproduced]).sort(),
  );
});

test('an Allan deviation has a row for each clock and averaging time', async () => {
  const { printed, experiment } = await conduct('allan', '--until', '100');
  const { tauS, clocks, expected } = printed;
  const rows = rowsOf(experiment);
  expect(rows).toHaveLength(clocks.length * tauS.length);
  expect(rows[tauS.length + 1]).toEqual({
    clock: clocks[1].name,
    tau_s: tauS[1],
    allan_deviation: clocks[1].deviation[1],
    expected_deviation: expected.satellite[1],
  });
});
