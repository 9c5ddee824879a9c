/** The HTML report of a run. It has a section for whatever the run holds, and says what it lacks. */
import { counted, figures, seconds, sourceName } from '@shared/format';
import { Explainer } from '@shared/insight/explain';
import { floorIndex } from '@shared/numbers';
import { remarksOnRun } from '@shared/run/remarks';
import { hasSky, maskDegOf, referenceOf, roverOf } from '@shared/run/run';
import { FixStatus } from '@shared/run/solution';
import { POOR_GDOP, type OpenRun, type SolutionSummary } from '@shared/run/summary';
import { timeRangeOf } from '@shared/series/axes';
import { plotChoicesFor } from '@shared/series/catalog';
import { errorDistributionPlot } from '@shared/series/errorDistribution';
import type { Plot, PlotSubject } from '@shared/series/plot';
import { utcText } from '@shared/time/utc';
import { SOLUTION_COLORS, SOLUTION_PALETTE } from '@shared/view/colors';
import { bookmarkEvents, findEvents, inOrder, type RunEvent } from '@shared/view/events';
import {
  figureColumns,
  MEASURE_LABELS,
  MEASURE_MEANINGS,
  MEASURE_NAMES,
  measureColumns,
  SCATTER_LABEL,
  shownMeasure,
} from '@shared/view/measureTable';
import { ownSolutions, type ShownSolution } from '@shared/view/shownSolution';
import { geoidHeightM } from '../geoid';
import { Markup, markup } from '../text/markup';
import styles from './report.css?raw';
import { svgPlot } from './svgPlot';

/** The report has each plot on offer but these, which repeat others or are of a detail. */
const PLOTS_LEFT_OUT = [
  'velocity-north',
  'velocity-east',
  'velocity-down',
  'difference',
  'clock-bias',
  'clock-drift',
  'altimeter-bias',
  'pitch',
  'yaw',
  'visibility',
  'altimeter-residuals',
  'gyro-residuals',
];

/** A table with more solutions than this would be wider than the page. */
const MAX_SIDE_BY_SIDE = 6;

const SOLUTION_STYLES = SOLUTION_COLORS.map(
  (name, index) => `.${name} { color: ${SOLUTION_PALETTE.light[index]}; }\n`,
).join('');

/**
 * The report is one file that needs no script and no network. Without `filter`, it has every
 * solution.
 */
export function writeReport(open: OpenRun, filter?: string): string {
  const { summary, run } = open;
  const solutions = ownSolutions(open).filter(
    ({ label }) => filter === undefined || label === filter,
  );
  const figureOf = (plot: Plot): Markup => svgPlot(plot, timeRangeOf(run.timeS));
  const plots = plotsOf({ run, solutions, poorGdop: POOR_GDOP, geoid: geoidHeightM });
  const distributions = (['horizontal', 'vertical', 'spatial'] as const)
    .map((component) => errorDistributionPlot(solutions, component))
    .filter(({ series }) => series.length > 0);
  const events = inOrder([
    ...findEvents(run, solutions, POOR_GDOP),
    ...bookmarkEvents(summary.bookmarks),
  ]);
  const start = summary.startUtc ? [`Time 0 is ${utcText(Date.parse(summary.startUtc))}.`] : [];
  const notes = run.provenance.scenario?.source?.notes ?? [];

  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${summary.name}</title>
<style>${new Markup(styles + SOLUTION_STYLES)}</style>
</head>
<body>
<main>
<h1>${summary.name}</h1>
<p class="muted">${factsLine(open)} ${summary.tags.length > 0 ? `Tags: ${summary.tags.join(', ')}` : ''}</p>
<p class="muted">${[...start, ...remarksOnRun(run), ...notes].join(' ')}</p>
<p class="notes">${summary.notes}</p>
${warningsList(run.provenance.notes)}
<h2>Poor geometry: GDOP over ${POOR_GDOP}</h2>
${explanations(open)}
<h2>Measures</h2>
${solutions.length > 0 ? measuresSection(solutions) : markup`<p>The run has no solutions.</p>`}
<h2>Distribution of the error</h2>
${distributions.length > 0 ? distributions.map(figureOf) : markup`<p>No solution has a reference to measure errors from.</p>`}
<h2>Plots</h2>
${plots.map(figureOf)}
<h2>Events</h2>
${table(['Event', 'At', 'From', 'To'], events.map(eventRow))}
<p class="muted">Made by Pelorus.${referenceOf(run) ? ' Errors are estimate minus reference.' : ''} Sea level is that of EGM96.</p>
</main>
</body>
</html>
`.text;
}

function plotsOf(subject: PlotSubject): Plot[] {
  // With one satellite to an epoch, the plot of the NIS already shows the innovations well enough.
  const innovations = roverOf(subject.run)?.isSequential
    ? ['range-residuals', 'rate-residuals']
    : [];
  const leftOut = [...PLOTS_LEFT_OUT, ...innovations];
  return plotChoicesFor(subject)
    .filter(({ id }) => !leftOut.includes(id))
    .flatMap(({ build }) => build(subject));
}

function factsLine({ summary, run: { sky } }: OpenRun): string {
  const { scenario, seed, epochs, durationS, truthEpochs } = summary;
  const origin = seed === null ? scenario : `${scenario}, simulated with seed ${seed}`;
  const under = sky
    ? `, under ${counted(sky.satellites.length, 'satellite')} and a mask of ${maskDegOf(sky)}°`
    : '';
  const cover =
    truthEpochs && truthEpochs < epochs
      ? ` The reference covers ${truthEpochs} of the epochs.`
      : '';
  return `${origin}: ${counted(epochs, 'epoch')} over ${seconds(durationS)}${under}.${cover}`;
}

function warningsList(warnings: string[]): Markup | string {
  if (warnings.length === 0) return '';
  return markup`<h2>Warnings</h2><ul>${warnings.map((warning) => markup`<li>${warning}</li>`)}</ul>`;
}

function explanations({ summary, run }: OpenRun): Markup[] {
  if (!hasSky(run)) {
    return [markup`<p>The run has no satellite positions, so its geometry is unknown.</p>`];
  }
  if (summary.poorGeometry.length === 0) {
    return [markup`<p>The GDOP of the satellites in view never passes ${POOR_GDOP}.</p>`];
  }
  const explainer = new Explainer(run, POOR_GDOP);
  return summary.poorGeometry.map(({ startS, endS, worstS }) => {
    const { text } = explainer.explain(floorIndex(run.timeS, worstS));
    return markup`<p><b>From ${seconds(startS)} to ${seconds(endS)}, worst at ${seconds(worstS)}.</b> ${text}</p>`;
  });
}

/** The chief measures of the solutions come first, side by side, and then all the measures of each. */
function measuresSection(solutions: readonly ShownSolution[]): Markup {
  const summaries = solutions.map(({ summary }) => summary);
  const tables: Markup[] = [];
  for (let first = 0; summaries.length > 1 && first < summaries.length; first += MAX_SIDE_BY_SIDE) {
    tables.push(...comparisonTable(summaries.slice(first, first + MAX_SIDE_BY_SIDE)));
  }
  const meanings = MEASURE_NAMES.flatMap((name) => {
    const meaning = MEASURE_MEANINGS[name];
    const isShown = summaries.some(({ measures }) => shownMeasure(measures, name) !== null);
    return meaning && isShown ? markup`<li>${MEASURE_LABELS[name]}: ${meaning}</li>` : [];
  });
  const key = meanings.length > 0 ? markup`<ul class="muted">${meanings}</ul>` : '';
  return markup`${tables}${key}${solutions.map(solutionSection)}`;
}

/** There is no table if none of the solutions has a measure. */
function comparisonTable(solutions: readonly SolutionSummary[]): Markup[] {
  const rows = figureColumns(solutions).map(({ heading, values }) => [
    heading,
    ...values.map((value) => figures(value)),
  ]);
  const counts = solutions.map(({ comparedEpochs = 0 }) => comparedEpochs);
  if (counts.some((count) => count > 0)) {
    rows.push(['Epochs compared', ...counts.map((count) => (count > 0 ? String(count) : '–'))]);
  }
  return rows.length > 0
    ? [table(['Whole run', ...solutions.map(({ filter }) => filter)], rows)]
    : [];
}

function solutionSection(shown: ShownSolution): Markup {
  const { summary } = shown;
  const { filter, divergedAtS, divergenceReason, epochsWithoutFix } = summary;
  const ending =
    divergedAtS === null ? '' : `, diverged at ${seconds(divergedAtS)}: ${divergenceReason}`;
  const gaps = epochsWithoutFix ? `, with no fix at ${counted(epochsWithoutFix, 'epoch')}` : '';
  const parts = [
    importNote(summary),
    measuresTable(summary),
    coastingNote(shown),
    rejectionsNote(summary),
  ];
  return markup`<h3>${filter}${gaps}${ending}</h3>${parts}`;
}

function importNote({ imported }: SolutionSummary): Markup | string {
  if (!imported) return '';
  const { file, format, epochs, notes } = imported;
  return markup`<p class="muted">Read from ${file} (${format}, ${counted(epochs, 'epoch')}). ${notes.join(' ')}</p>`;
}

/** There is a column for each phase. A measure that the solution does not have is left out. */
function measuresTable(solution: SolutionSummary): Markup {
  const columns = measureColumns([solution]);
  const rows = MEASURE_NAMES.filter((name) => shownMeasure(solution.measures, name) !== null).map(
    (name) => [
      MEASURE_LABELS[name],
      ...columns.map(({ measures }) => figures(shownMeasure(measures[0], name))),
    ],
  );
  if (typeof solution.scatterM === 'number') rows.push([SCATTER_LABEL, figures(solution.scatterM)]);
  if (rows.length === 0) return markup`<p>It has neither errors nor a σ to measure.</p>`;
  return table(['Measure', ...columns.map(({ heading }) => heading)], rows);
}

function coastingNote({ solution }: ShownSolution): Markup | string {
  const epochs = solution.status.filter((status) => status === FixStatus.coasting).length;
  if (epochs === 0) return '';
  return markup`<p>At ${counted(epochs, 'epoch')} it used too few satellites for a fix, and coasted.</p>`;
}

function rejectionsNote({ rejections }: SolutionSummary): Markup | string {
  if (!rejections) return '';
  const intervals = rejections.suspects.map(
    ({ source, startS, endS }) =>
      ` It excluded ${sourceName(source)} from ${seconds(startS)} to ${seconds(endS)}.`,
  );
  return markup`<p>It rejected ${counted(rejections.count, 'measurement')}.${intervals.join('')}</p>`;
}

function eventRow({ title, startS, endS, worstS }: RunEvent): string[] {
  const span = endS > startS ? [seconds(startS), seconds(endS)] : ['', ''];
  return [title, seconds(worstS), ...span];
}

function table(headings: string[], rows: string[][]): Markup {
  const row = ([heading, ...cells]: string[]): Markup =>
    markup`<tr><th scope="row">${heading}</th>${cells.map((cell) => markup`<td>${cell}</td>`)}</tr>`;
  return markup`<table><thead><tr>${headings.map((heading) => markup`<th>${heading}</th>`)}</tr></thead>
<tbody>${rows.map(row)}</tbody></table>`;
}
