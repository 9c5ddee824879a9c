/** Plots of position and velocity: the estimates, their errors and σ, and their differences. */
import { mapColumns } from '../columns';
import { seaLevelHeightM } from '../geodesy/geoid';
import type { Track } from '../geodesy/track';
import { floorIndex } from '../numbers';
import {
  estimationErrors,
  lengthAt,
  NED_AXES,
  type NedAxis,
  type NedColumns,
} from '../run/estimationErrors';
import { referenceOf, type Run } from '../run/run';
import { sigmaAt } from '../run/solution';
import { SAME_EPOCH_S, trackAt, type Reference } from '../run/trajectory';
import { categoryColor } from '../view/colors';
import { hasReference, type ShownSolution } from '../view/shownSolution';
import { BOUNDED_LOGARITHMIC } from './axes';
import { gapThresholdS, type Plot, type PlotSubject, type Series } from './plot';
import {
  AXIS_TITLES,
  bandOf,
  hasValues,
  lackNote,
  lineOf,
  solutionsWith,
  VERTICAL_ERROR_NEEDS,
  type Need,
} from './solutionSeries';

function lengthsOf(vectors: NedColumns): Float64Array {
  return vectors.north.map((_, row) => lengthAt(vectors, row));
}

/** The 3-D position error at each of a solution's own rows. */
export function errorSizesM({ errors }: ShownSolution): Float64Array {
  return lengthsOf(errors.positionM);
}

export function errorSizePlot({ solutions }: PlotSubject): Plot {
  return {
    title: 'Position error',
    unit: 'm',
    y: { isFromZero: true },
    series: solutionsWith(solutions, ...VERTICAL_ERROR_NEEDS).map((shown) =>
      lineOf(shown, errorSizesM(shown)),
    ),
    note: lackNote(solutions, ...VERTICAL_ERROR_NEEDS),
  };
}

/** Each solution's error along one axis, inside its band of ±2σ. */
export function errorPlot(
  { solutions }: PlotSubject,
  kind: 'position' | 'velocity',
  axis: NedAxis,
): Plot {
  const isPosition = kind === 'position';
  const positionNeeds: readonly Need[] = axis === 'down' ? VERTICAL_ERROR_NEEDS : ['reference'];
  const needs: readonly Need[] = isPosition ? positionNeeds : ['reference', 'velocity'];
  const series = solutionsWith(solutions, ...needs).flatMap((shown): Series[] => {
    const { solution, errors } = shown;
    const covariance = isPosition
      ? solution.positionCovarianceM2
      : solution.velocityCovarianceM2ps2;
    return [
      lineOf(shown, (isPosition ? errors.positionM : errors.velocityMps)[axis]),
      ...bandOf(shown, covariance, axis),
    ];
  });
  return {
    title: `${AXIS_TITLES[axis]} ${isPosition ? 'error' : 'velocity error'}`,
    unit: isPosition ? 'm' : 'm/s',
    series,
    note: lackNote(solutions, ...needs, 'σ'),
  };
}

/** The 3-D σ. Its axis is logarithmic, because a filter starts far less sure than it ends. */
export function sigmaPlot({ solutions }: PlotSubject): Plot {
  const series = solutionsWith(solutions, 'σ').map((shown) => {
    const covarianceM2 = shown.solution.positionCovarianceM2;
    const sigmasM = covarianceM2.northNorth.map((_, row) => sigmaAt(covarianceM2, row));
    return lineOf(shown, sigmasM);
  });
  const note = lackNote(solutions, 'σ');
  return { title: 'Position σ', unit: 'm', y: BOUNDED_LOGARITHMIC, series, note };
}

/** The 3-D distance of each solution of a station from its own mean. */
export function scatterSizePlot({ solutions }: PlotSubject): Plot {
  const series = solutions.flatMap((shown) =>
    shown.scatterM ? [lineOf(shown, lengthsOf(shown.scatterM))] : [],
  );
  return { title: 'Distance from the mean', unit: 'm', y: { isFromZero: true }, series };
}

/** Each solution's offset from its own mean along one axis, inside its band of ±2σ. */
export function scatterPlot({ solutions }: PlotSubject, axis: NedAxis): Plot {
  const series = solutions.flatMap((shown): Series[] => {
    const { scatterM, solution } = shown;
    if (!scatterM) return [];
    return [lineOf(shown, scatterM[axis]), ...bandOf(shown, solution.positionCovarianceM2, axis)];
  });
  const note = lackNote(solutions, 'σ');
  return { title: `${AXIS_TITLES[axis]} from the mean`, unit: 'm', series, note };
}

/** Gives a column of a trajectory, if it has that column. */
type Reader = (trajectory: Reference) => Float64Array | undefined;

/**
 * A quantity as each solution estimated it, and as the reference has it. An overlay brings the
 * reference of its own run, which is dashed.
 */
export function seriesWithReference({ run, solutions }: PlotSubject, read: Reader): Series[] {
  const referenceSeries = (source: Run, shiftS: number, look: Look): Series[] => {
    const reference = referenceOf(source);
    if (!reference || solutions.some(({ solution }) => solution === reference)) return [];
    const values = read(reference);
    if (!values || !hasValues(values)) return [];
    const timeS = reference.isSurveyedPoint ? source.timeS : reference.timeS;
    const x = shiftS === 0 ? timeS : timeS.map((each) => each + shiftS);
    return [{ ...look, x, values: reference.isSurveyedPoint ? x.map(() => values[0]) : values }];
  };
  const estimates = solutions.flatMap((shown): Series[] => {
    const { label, color, source, solution, shiftS } = shown;
    const values = read(solution);
    if (!values || !hasValues(values)) return [];
    if (source === run) return [lineOf(shown, values)];
    const look: Look = { label: `${label} reference`, color, style: 'dashed' };
    return [lineOf(shown, values), ...referenceSeries(source, shiftS, look)];
  });
  const look: Look = { label: 'reference', color: 'text', style: 'line' };
  return [...referenceSeries(run, 0, look), ...estimates];
}

type Look = Pick<Series, 'label' | 'color' | 'style'>;

export function seaLevelHeightPlot(subject: PlotSubject): Plot {
  const series = seriesWithReference(subject, ({ track }) =>
    track.heightM.map((_, row) => seaLevelHeightM(track, row, subject.geoid)),
  );
  const note = lackNote(subject.solutions, 'heights');
  return { title: 'Height above sea level', unit: 'm', series, note };
}

export function ellipsoidalHeightPlot(subject: PlotSubject): Plot {
  const series = seriesWithReference(subject, ({ track }) => track.heightM);
  const note = lackNote(subject.solutions, 'heights');
  return { title: 'Height above the ellipsoid', unit: 'm', series, note };
}

function groundSpeedsMps({ velocityNorthMps, velocityEastMps }: Track): Float64Array {
  return velocityNorthMps.map((northMps, row) => Math.hypot(northMps, velocityEastMps[row]));
}

export function groundSpeedPlot(subject: PlotSubject): Plot {
  const series = seriesWithReference(subject, ({ track }) => groundSpeedsMps(track));
  const note = lackNote(subject.solutions, 'velocity');
  return { title: 'Ground speed', unit: 'm/s', series, note };
}

/** There is a plot for each solution but the first, of that solution minus the first. */
export function differencePlots({ solutions }: Pick<PlotSubject, 'solutions'>): Plot[] {
  const [first, ...others] = solutions;
  return others.map((shown) => {
    // Interpolating the sparser solution would show the error of the interpolation as a difference.
    const { timeS } = gapThresholdS(first.timeS) > gapThresholdS(shown.timeS) ? first : shown;
    const differencesM = differencesAt(timeS, shown, first);
    const series = NED_AXES.map((axis, index): Series => ({
      label: axis,
      color: categoryColor(index),
      style: 'line',
      x: timeS,
      values: differencesM[axis],
    }));
    const note = hasValues(differencesM.north) ? '' : 'They have no position at the same time.';
    return { title: `${shown.label} minus ${first.label}`, unit: 'm', series, note };
  });
}

/**
 * Solutions of two runs are compared by their errors if both have a reference, because the two
 * vehicles may have gone different ways. Any others are compared by their positions.
 */
function differencesAt(
  timeS: Float64Array,
  shown: ShownSolution,
  first: ShownSolution,
): NedColumns {
  if (shown.source !== first.source && hasReference(shown) && hasReference(first)) {
    return mapColumns(shown.errors.positionM, (errorsM, axis) => {
      const firstErrorsM = valuesAt(timeS, first.timeS, first.errors.positionM[axis]);
      return valuesAt(timeS, shown.timeS, errorsM).map((errorM, row) => errorM - firstErrorsM[row]);
    });
  }
  const { earth } = first.source;
  const trackOf = (each: ShownSolution): Track =>
    trackAt(earth, { timeS: each.timeS, track: each.solution.track }, timeS);
  return estimationErrors(earth, trackOf(first), trackOf(shown)).positionM;
}

/** Interpolates a column linearly. The result is NaN in its gaps and beyond its ends. */
function valuesAt(
  timeS: Float64Array,
  rowTimesS: Float64Array,
  values: Float64Array,
): Float64Array {
  if (timeS === rowTimesS) return values;
  const longestStepS = gapThresholdS(rowTimesS);
  return timeS.map((atS) => {
    const before = floorIndex(rowTimesS, atS);
    const [sinceS, untilS] = [atS - rowTimesS[before], rowTimesS[before + 1] - atS];
    if (sinceS > 0 && sinceS + untilS <= longestStepS && untilS > 0) {
      const between = (untilS * values[before] + sinceS * values[before + 1]) / (sinceS + untilS);
      if (!Number.isNaN(between)) return between;
    }
    if (Math.abs(sinceS) <= SAME_EPOCH_S) return values[before];
    return untilS <= SAME_EPOCH_S ? values[before + 1] : NaN;
  });
}
