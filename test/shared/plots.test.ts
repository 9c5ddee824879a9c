/** Plots of runs that lack something, and of solutions that have rates and gaps of their own. */
import { describe, expect, test } from 'vitest';
import { skyTracksOf } from '@shared/insight/skyView';
import { preferencesSchema } from '@shared/preferences';
import { channelOf, makeChannel } from '@shared/run/channels';
import { gyroSchema } from '@shared/scenario/errorSources';
import { roundTicks, rowNameAt, widened, xRangeOf, yRangeOf } from '@shared/series/axes';
import { buildPlots, plotChoicesFor } from '@shared/series/catalog';
import { errorDistributionPlot } from '@shared/series/errorDistribution';
import { readoutAt } from '@shared/series/plot';
import { searchableChoicesFor, searchSeries } from '@shared/series/search';
import { projectionOf, shapesOf } from '@shared/series/shapes';
import { bestRows, figureColumns } from '@shared/view/measureTable';
import { ownSolutions, showSolution } from '@shared/view/shownSolution';
import { computeRun } from '../../src/main/analysis/computeRun';
import { writeReport } from '../../src/main/formats/report/report';
import { DEG, expectWithin, mean } from '../support/maths';
import { ALL_PLOT_IDS, plotOf, STORED_PLOT_IDS, subjectOf } from '../support/plots';
import { bareRun, importedSolution, opened, shortRun } from '../support/runs';
import { study } from '../support/scenarios';

const flown = shortRun();
const run = { ...flown, solutions: [...flown.solutions, importedSolution(flown)] };
const open = opened(run);
const subject = subjectOf(open);
const epochAt = (timeS: number) => run.timeS.indexOf(timeS);
const idsOf = (each) => plotChoicesFor(each).map(({ id }) => id);
const labelsOf = ({ series }) => series.map(({ label }) => label);

function outlinesOf(plot, label: string, xRange = [0, 60], widthPx = 600) {
  const viewport = { xRange, yRange: yRangeOf(plot, xRange), widthPx, heightPx: 100 };
  const shapes = shapesOf(plot, projectionOf(plot, viewport));
  return shapes.find(({ series }) => series?.label === label).outlines;
}

describe('a solution at 2 Hz with a gap from 20 to 30 s', () => {
  const errors = plotOf('error-size', subject);
  const [, imported] = errors.series;

  test('is drawn through each of its own rows, and not across the gap', () => {
    const spans = outlinesOf(errors, 'imported').map((each) => [
      each[0],
      each.at(-2),
      each.length / 2,
    ]);
    expect(spans).toEqual([
      [0, 200, 41],
      [300, expect.closeTo(595), 60],
    ]);
  });

  test('reads its latest row at the playhead, and nothing in the gap', () => {
    const counting = { ...imported, values: imported.x };
    const readouts = [11.25, 20, 21.25, 28.75, 30].map((timeS) =>
      readoutAt(counting, run.timeS, epochAt(timeS)),
    );
    expect(readouts).toEqual([11, 20, NaN, NaN, 30]);
  });

  test('is searched at its own rate, within the run, and a match ends at the gap', () => {
    const search = (series, timeS = run.timeS) =>
      searchSeries(timeS, { plot: errors, series, comparison: 'over', limit: 2 }).map(
        ({ startS, endS }) => [startS, endS],
      );
    expect(search(imported)).toEqual([
      [0, 20],
      [30, 59.5],
    ]);
    const spike = imported.x.map((timeS) => (timeS === 10.5 ? 9 : 0));
    expect(search({ ...imported, values: spike })).toEqual([[10.5, 11]]);
    expect(search(imported, run.timeS.subarray(4, 9))).toEqual([[5, 10]]);
  });

  test('is compared with another at the epochs of the sparser, in either order', () => {
    const { heightM } = run.solutions[0].track;
    for (const [solutions, sign] of [
      [subject.solutions, 1],
      [subject.solutions.toReversed(), -1],
    ]) {
      const down = plotOf('difference', { ...subject, solutions }).series[2];
      expect(down.x).toBe(run.timeS);
      const epoch = epochAt(41.25);
      const expectedM = heightM[epoch] - (run.path.track.heightM[epoch] + 3);
      expectWithin(down.values[epoch], sign * expectedM, 0.02);
      expect(down.values[epochAt(25)]).toBeNaN();
    }
  });

  test('of another run is compared by its errors', () => {
    const guest = opened({ ...run });
    const solutions = [subject.solutions[0], showSolution(open, guest, 1, 1)];
    const down = plotOf('difference', { ...subject, solutions }).series[2];
    const epoch = epochAt(41.25);
    expectWithin(down.values[epoch], -3 - solutions[0].errors.positionM.down[epoch], 1e-3);
    expect(down.values[epochAt(25)]).toBeNaN();
  });

  test('has its fix status in rows, of which only those that occur are shown', () => {
    const status = plotOf('fix-status', subject);
    const nameAt = (index: number, timeS: number) =>
      rowNameAt(status.y, readoutAt(status.series[index], run.timeS, epochAt(timeS)));
    expect([5, 15, 25].map((timeS) => nameAt(1, timeS))).toEqual(['float', 'fixed', undefined]);
    expect(nameAt(0, 50)).toBe('single');
    expect(status.y.names).not.toContain('DGNSS');
    expect(outlinesOf(status, 'imported').map(([from, , to]) => [from, Math.round(to)])).toEqual([
      [0, 100],
      [100, 201],
      [300, 596],
    ]);
  });

  test('is named where a plot leaves it out', () => {
    expect(plotOf('velocity-north', subject).note).toBe('imported has no velocity.');
    expect(plotOf('nis', subject).note).toBe('imported has no innovations.');
    const asReference = subjectOf(opened({ ...run, referenceSolution: 'imported' }));
    expect(plotOf('error-size', asReference).note).toBe('imported is the reference.');
    expect(labelsOf(plotOf('height', asReference))).toEqual(['case-3', 'imported']);
  });
});

test('every id that 1.0.0 stored still chooses a plot, and every id on offer can be stored', () => {
  const scenario = { ...study('untilS=30'), gyro: gyroSchema.parse({}) };
  const full = computeRun({ scenario, filters: ['imm', 'case-14'] }, () => {}).run;
  const ids = idsOf(subjectOf(opened({ ...full, isStation: true })));
  expect(ids).toEqual(expect.arrayContaining(STORED_PLOT_IDS));
  const plots = [...ids, ...idsOf(subject)];
  expect(preferencesSchema.parse({ plots }).plots).toEqual(plots);
});

test('a channel gets a plot by itself, beside the reference’s channel of the same id', () => {
  const clock = plotOf('clock-bias', subject);
  expect([clock.title, clock.unit, ...labelsOf(clock)]).toEqual([
    'Clock bias',
    'm',
    'reference',
    'case-3',
  ]);
  expect(clock.series[0].values).toBe(channelOf(run.truth, 'clockBiasM').values);

  const solution = importedSolution(flown);
  solution.channels = [{ ...makeChannel('agc', solution.timeS), label: 'Gain', unit: 'dB' }];
  const gain = plotOf('channel-agc', subjectOf(opened({ ...run, solutions: [solution] })));
  expect([gain.title, gain.unit, ...labelsOf(gain)]).toEqual(['Gain', 'dB', 'imported']);
});

test('without an altimeter, its channels are not plotted', () => {
  const withEstimator = shortRun(['case-14']);
  const titlesOf = (each) =>
    buildPlots(['altimeter-bias', 'adaptation'], subjectOf(opened(each))).map(({ title }) => title);
  const receivers = [{ ...withEstimator.receivers[0], altitudeM: undefined }];
  expect(titlesOf(withEstimator).filter((title) => /altimeter/i.test(title))).toHaveLength(2);
  expect(titlesOf({ ...withEstimator, receivers }).join()).not.toMatch(/altimeter/i);
});

test('attitude is in degrees, and says that it is simulated', () => {
  const plots = buildPlots(['roll', 'pitch', 'yaw'], subject);
  expect(plots.map(({ title, unit }) => title + unit)).toEqual(['Roll°', 'Pitch°', 'Yaw°']);
  for (const { note } of plots) {
    expect(note).toMatch(/simulated attitude is that of coordinated turns/);
  }
  const { velocityNorthMps, velocityEastMps } = run.truth.track;
  const courseDeg = (Math.atan2(velocityEastMps[40], velocityNorthMps[40]) / DEG + 360) % 360;
  expectWithin(plots[2].series[0].values[40], courseDeg, 1e-9);
});

test('least squares has post-fit residuals where a filter has innovations', () => {
  const scenario = study('untilS=10', 'receiver.channels=all');
  const both = computeRun({ scenario, filters: ['case-3', 'least-squares'] }, () => {}).run;
  expect(
    buildPlots(['range-residuals'], subjectOf(opened(both))).map(({ title }) => title),
  ).toEqual([
    'Pseudorange innovations of case-3',
    'Pseudorange post-fit residuals of least-squares',
  ]);
});

test('C/N₀ is plotted by satellite, against time and against elevation', () => {
  expect(idsOf(subject)).not.toContain('cn0');
  const scenario = study('untilS=1200', 'receiver.channels=all', 'receiver.slotS=5');
  const plain = computeRun({ scenario, filters: ['least-squares'] }, () => {}).run;
  const [rover] = plain.receivers;
  const { firstOfEpoch, signal } = rover.observations;
  const elevationDegOf = (row: number) => {
    const track = skyTracksOf(plain).find(({ id }) => id === rover.signals[signal[row]].satellite);
    return track.elevationRad[firstOfEpoch.findLastIndex((first) => first <= row)] / DEG;
  };
  const cn0DbHz = Float64Array.from(signal, (_, row) => 30 + elevationDegOf(row) / 5);
  const receivers = [{ ...rover, observations: { ...rover.observations, cn0DbHz } }];
  const logged = subjectOf(opened({ ...structuredClone(plain), receivers }));

  const [byTime, byElevation] = buildPlots(['cn0', 'cn0-elevation'], logged);
  const firstRows = [...cn0DbHz.subarray(0, firstOfEpoch[1])];
  const atStart = byTime.series.map(({ values }) => values[0]).filter(Number.isFinite);
  expect(atStart).toEqual([...firstRows, expect.closeTo(mean(firstRows))]);
  expect(labelsOf(byElevation).slice(0, -2)).toEqual(labelsOf(byTime).slice(0, -1));
  // Half a degree from the middle of a bin is 0.1 dB.
  const misses = byElevation.series.flatMap(({ x, values }) =>
    Array.from(values, (value, row) => Math.abs(value - 30 - x[row] / 5)).filter(Number.isFinite),
  );
  expect(misses.length).toBeGreaterThan(20);
  expect(Math.max(...misses)).toBeLessThanOrEqual(0.1);
  expect(searchableChoicesFor(logged).map(({ id }) => id)).not.toContain('cn0-elevation');
});

test('a run with no receiver, sky or reference is offered only what it has, and has a report', () => {
  const bare = opened(bareRun());
  const plots = buildPlots(ALL_PLOT_IDS, subjectOf(bare));
  expect(plots.map(({ title }) => title)).toEqual([
    'Fix status',
    'Height above sea level',
    'Height above the ellipsoid',
    'Ground speed',
    'Satellites used',
  ]);
  expect(plots[3]).toMatchObject({ series: [], note: 'bare has no velocity.' });
  const report = writeReport(bare);
  expect(report).toMatch(/no satellite positions[^]*No solution has a reference/);
  expect(report).not.toMatch(/NaN|undefined|Infinity/);
});

describe('the distribution of the error', () => {
  const errorsOf = (sizesM: number[]) => {
    const [north, east, down] = [0.6, 0.8, -2].map((k) => Float64Array.from(sizesM, (m) => k * m));
    const timeS = north.map((_, row) => row);
    return { ...subject.solutions[0], timeS, errors: { positionM: { north, east, down } } };
  };
  const marksOf = ({ series }) =>
    series.filter(({ style }) => style === 'dots').map(({ x }) => [...x]);

  test('interpolates between order statistics, and leaves out epochs with no error', () => {
    const solutions = [errorsOf([4, NaN, 1, 3, 2])];
    const expectedM = (k: number) => [[expect.closeTo(2.5 * k), expect.closeTo(3.85 * k)]];
    expect(marksOf(errorDistributionPlot(solutions, 'horizontal'))).toEqual(expectedM(1));
    expect(marksOf(errorDistributionPlot(solutions, 'vertical'))).toEqual(expectedM(2));
    expect(marksOf(errorDistributionPlot(solutions, 'spatial'))).toEqual(expectedM(Math.sqrt(5)));
    const [curve] = errorDistributionPlot(solutions, 'horizontal').series;
    expect([...curve.values]).toEqual([0, 100 / 3, 200 / 3, 100]);
  });

  test('marks the CEP50 and CEP95 of the table', () => {
    expect(marksOf(errorDistributionPlot(subject.solutions, 'horizontal'))).toEqual(
      open.summary.solutions.map(({ measures }) =>
        [measures.cep50M, measures.cep95M].map((each) => expect.closeTo(each, 9)),
      ),
    );
  });

  test('gives room to each of two solutions that differ a thousandfold', () => {
    const solutions = [errorsOf([0, 0.005, 0.01, 0.03]), errorsOf([5, 10, 30])];
    const plot = errorDistributionPlot(solutions, 'horizontal');
    const viewport = { xRange: xRangeOf(plot), yRange: [0, 100], widthPx: 600, heightPx: 100 };
    const { xPx } = projectionOf(plot, viewport);
    for (const [medianM, highM] of marksOf(plot)) {
      expect(xPx(medianM)).toBeGreaterThan(0);
      expect(xPx(highM) - xPx(medianM)).toBeGreaterThan(40);
    }
    expect(errorDistributionPlot(solutions.slice(1), 'horizontal').x.isLogarithmic).toBeFalsy();
  });

  test('keeps its axis when an error is absurd', () => {
    const plot = errorDistributionPlot([errorsOf([0, 0, 1e307])], 'vertical');
    expect(roundTicks(xRangeOf(plot), 10, true).length).toBeGreaterThan(3);
  });

  test('says so when there is no reference', () => {
    const plot = errorDistributionPlot(subjectOf(opened(bareRun())).solutions, 'spatial');
    expect(plot).toMatchObject({ series: [], note: 'bare has no reference.' });
  });
});

test('the share inside the ellipse is a percentage, of which none is the best', () => {
  const column = figureColumns(open.summary.solutions).find(({ heading }) =>
    /ellipse, %/.test(heading),
  );
  // The imported solution has no horizontal error.
  expect(column.values[1]).toBe(100);
  expect(bestRows(column, () => true)).toEqual([]);
});

test('a report has the accuracy measures and the distribution, and a solution’s name stays text', () => {
  const solutions = [run.solutions[0], importedSolution(flown, '<b>"mine"')];
  const report = writeReport(opened({ ...run, solutions }));
  expect(report).toMatch(/Vertical RMS error, m<\/th><td>3\.00</);
  expect(report).toMatch(/Inside the 95 % ellipse, %<\/th><td>100</);
  expect(report).toMatch(/Distribution of the error[^]*Horizontal error[^]*Vertical error/);
  expect(report).toContain('&lt;b&gt;&quot;mine&quot;');
  expect(report).not.toMatch(/"mine"|RSS|NaN/);
});

test('a long series is thinned to the pixels, but keeps a spike of one epoch and a lone value', () => {
  const x = Float64Array.from({ length: 100_000 }, (_, row) => row);
  const values = x.map((row) => (row < 90_000 ? row % 2 : NaN));
  [values[12_345], values[95_000]] = [10, 5];
  for (const style of ['line', 'points']) {
    const plot = {
      y: { range: [0, 10] },
      series: [{ label: 'a', color: 'text', style, x, values }],
    };
    const outlines = outlinesOf(plot, 'a', [0, 100_000], 500);
    const ysPx = outlines.flat().filter((_, i) => i % 2 === 1);
    expect(ysPx.length).toBeLessThan(4 * 500);
    expect(ysPx).toEqual(expect.arrayContaining([0, 50]));
  }
});

test('a logarithmic axis thins its ticks to fit, and no range is empty', () => {
  expect(roundTicks([0.9, 25], 10, true)).toEqual([1, 2, 5, 10, 20]);
  expect(roundTicks([1e-12, 1e-6], 3, true)).toEqual([1e-12, 1e-10, 1e-8, 1e-6]);
  expect([...roundTicks([0, 1], 5, true), ...roundTicks([-1e308, 1e308], 5)]).toEqual([]);
  expect([widened([0, 0], 0.1), widened([4, 4], 0.1, true)]).toEqual([
    [-1, 1],
    [2, 8],
  ]);
});

test('an imported solution’s own attitude is plotted, and is not called simulated', () => {
  const run = bareRun();
  const [solution] = run.solutions;
  const constant = (value: number) => solution.timeS.map(() => value);
  solution.attitude = { rollRad: constant(0.5), pitchRad: constant(0), yawRad: constant(1) };
  const subject = { run, solutions: ownSolutions(opened(run)), poorGdop: 6, geoid: () => 0 };
  const [{ series, note }] = buildPlots(['roll'], subject);
  expect([series.length, series[0].label, note]).toEqual([1, 'bare', undefined]);
  expect(series[0].values[0]).toBeCloseTo(28.648, 3);
});
